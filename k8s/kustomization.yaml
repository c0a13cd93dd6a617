# The trial. It needs the Secret roamcache-auth: see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: roamcache
resources: [roamcache.yaml]
