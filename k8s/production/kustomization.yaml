# The chart with values-production.yaml. Patch its hosts and images in an overlay of your own.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: roamcache
resources: [roamcache.yaml]
