<?xml version="1.0" encoding="UTF-8"?>
<group xmlns="urn:oma:xml:poc:list-service" xmlns:gi="urn:3gpp:ns:mcpttGroupInfo:1.0">
  <list-service uri="sip:fire@example.org">
    <display-name>Fire brigade</display-name>
    <list>
      <entry uri="sip:alice@example.org"/>
      <entry uri="sip:bob@example.org"/>
    </list>
    <gi:off-network-IP-multicast-address>239.255.0.1</gi:off-network-IP-multicast-address>
    <gi:off-network-ProSe-signalling-PPPP>2</gi:off-network-ProSe-signalling-PPPP>
    <gi:off-network-ProSe-media-PPPP>3</gi:off-network-ProSe-media-PPPP>
  </list-service>
</group>
