# A master database for values-production.yaml, run by the CloudNativePG operator. First create the role's Secret:
#   kubectl create secret generic fleet-db-roamcache --type=kubernetes.io/basic-auth \
#     --from-literal=username=roamcache --from-literal=password="$(openssl rand -hex 24)"
# The operator makes the Service fleet-db-rw and the Secret fleet-db-ca.
apiVersion: postgresql.cnpg.io/v1
kind: Cluster
metadata:
  name: fleet-db
spec:
  instances: 3
  storage:
    size: 50Gi
  postgresql:
    # A failover must not lose a commit that a device has been told of.
    synchronous: {method: any, number: 1}
    parameters:
      wal_level: logical
      # Past this a stalled slot is given up, and devices repair their caches. The disk is safe.
      max_slot_wal_keep_size: 10GB
      max_connections: "400"
  bootstrap:
    initdb:
      database: fleet
      owner: roamcache
      secret: {name: fleet-db-roamcache}
  managed:
    roles:
      - name: roamcache
        ensure: present
        login: true
        replication: true
        passwordSecret: {name: fleet-db-roamcache}
