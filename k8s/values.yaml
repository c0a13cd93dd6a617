# The chart's values for roamcache.yaml. Kustomize cannot generate a secret, so you create this one.
auth:
  secret: {existingSecret: roamcache-auth}
trial:
  postgresql:
    password: {existingSecret: roamcache-auth}
simulator:
  enabled: true
  replicas: 0
