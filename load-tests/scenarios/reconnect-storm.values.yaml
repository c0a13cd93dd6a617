simulator:
  enabled: true
  scenario: reconnect-storm
  replicas: 4
  devices: 2500
  duration: 300
