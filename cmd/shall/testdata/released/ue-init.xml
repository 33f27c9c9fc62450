<?xml version="1.0" encoding="UTF-8"?>
<mcptt-UE-initial-configuration xmlns="urn:3gpp:mcptt:mcpttUEinitConfig:1.0" domain="example.org">
  <off-network>
    <Timers>
      <TFG1>150</TFG1>
      <TFB1>120</TFB1>
      <TFB2>2</TFB2>
      <TFB3>20</TFB3>
    </Timers>
  </off-network>
</mcptt-UE-initial-configuration>
