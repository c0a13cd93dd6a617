simulator:
  enabled: true
  scenario: hot-item
  replicas: 4
  devices: 1000
  duration: 300
