simulator:
  enabled: true
  scenario: steady
  replicas: 4
  devices: 2500
  duration: 600
