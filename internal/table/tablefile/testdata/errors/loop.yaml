format: 1
name: loop
extends: loop.yaml
