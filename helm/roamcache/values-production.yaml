# A starting point for production. The names match k8s/examples; put your own hosts in place of example.com.
image:
  prefix: registry.example.com/roamcache

trial:
  postgresql: {enabled: false}
  kafka: {enabled: false}

auth:
  secret: {existingSecret: roamcache-auth}
  oidc:
    issuer: https://login.example.com/realms/fleet
    jwksUrl: https://login.example.com/realms/fleet/protocol/openid-connect/certs

database:
  master:
    url: jdbc:postgresql://fleet-db-rw:5432/fleet
    user: roamcache
    password: {existingSecret: fleet-db-roamcache}
    ca: {existingSecret: fleet-db-ca}

kafka:
  bootstrapServers: fleet-kafka-bootstrap:9093
  partitions: 12
  replicationFactor: 3
  tls:
    enabled: true
    ca: {existingSecret: fleet-cluster-ca-cert}
  sasl:
    enabled: true
    user: roamcache-kafka
    password: {existingSecret: roamcache-kafka}

serviceDefaults:
  replicas: 2
  pod:
    resources:
      requests: {cpu: 500m, memory: 1536Mi}
      limits: {memory: 1536Mi}

services:
  masterData:
    autoscaling: {enabled: true}
  clientIndex:
    autoscaling: {enabled: true}
  broadcast:
    autoscaling: {enabled: true}

ingress:
  enabled: true
  className: nginx
  host: roamcache.example.com
  tlsSecret: roamcache-tls

networkPolicy:
  ingressFrom:
    - namespaceSelector:
        matchExpressions:
          - {key: kubernetes.io/metadata.name, operator: In, values: [ingress-nginx, monitoring]}

monitoring:
  serviceMonitor: {enabled: true}
  alerts: {enabled: true}
  dashboard: {enabled: true}
