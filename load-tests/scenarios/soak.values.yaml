simulator:
  enabled: true
  scenario: soak
  replicas: 2
  devices: 2500
  duration: 28800
