simulator:
  enabled: true
  scenario: commuter
  replicas: 4
  devices: 1000
  duration: 900
