format: 2
name: future
