# Kafka for values-production.yaml, run by Strimzi 0.49 or later. The operator makes the Service
# fleet-kafka-bootstrap, and the Secrets fleet-cluster-ca-cert and roamcache-kafka.
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata:
  name: nodes
  labels: {strimzi.io/cluster: fleet}
spec:
  replicas: 3
  roles: [controller, broker]
  storage: {type: persistent-claim, size: 200Gi}
---
apiVersion: kafka.strimzi.io/v1
kind: Kafka
metadata:
  name: fleet
spec:
  kafka:
    listeners:
      - name: tls
        port: 9093
        type: internal
        tls: true
        authentication: {type: scram-sha-512}
    authorization: {type: simple}
    config:
      auto.create.topics.enable: false
      default.replication.factor: 3
      min.insync.replicas: 2
  entityOperator:
    userOperator: {}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata:
  name: roamcache-kafka
  labels: {strimzi.io/cluster: fleet}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    # The names are kafka.topicPrefix.
    acls:
      - resource: {type: topic, name: roamcache., patternType: prefix}
        operations: [Create, Describe, DescribeConfigs, Read, Write]
      - resource: {type: group, name: roamcache., patternType: prefix}
        operations: [Describe, Read]
