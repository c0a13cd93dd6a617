{{- define "roamcache.nginxConfig" -}}
{{- $routes := .Files.Get "files/routes.yaml" | fromYaml -}}
daemon off;
pid /tmp/nginx.pid;
error_log stderr warn;
worker_processes 2;
worker_rlimit_nofile 65536;
worker_shutdown_timeout 10s;
events {
  worker_connections 32000;
}
http {
  access_log off;
  server_tokens off;
  absolute_redirect off;
  {{- range list "client_body" "proxy" "fastcgi" "uwsgi" "scgi" }}
  {{ . }}_temp_path /tmp/{{ . }};
  {{- end }}

  # The services limit bodies themselves. Streams and imports pass as they arrive.
  client_max_body_size 0;
  large_client_header_buffers 4 16k;
  proxy_http_version 1.1;
  proxy_buffering off;
  proxy_request_buffering off;
  proxy_connect_timeout 5s;
  proxy_read_timeout 1h;
  proxy_send_timeout 1h;
  proxy_set_header Connection "";
  proxy_set_header Host $http_host;
  {{- range $service, $_ := $routes }}

  upstream {{ $service }} {
    server {{ include "roamcache.fullname" $ }}-{{ $service }}:8080;
    keepalive 128;
  }
  {{- end }}

  server {
    listen 8080 backlog=4096;
    default_type application/problem+json;
    error_page 502 504 = @unavailable;
    location = /healthz { return 204; }
    location = / { return 302 /console/; }
    {{- range $service, $paths := $routes }}
    {{- range $paths }}
    location {{ . }} { proxy_pass http://{{ $service }}; }
    {{- end }}
    {{- end }}
    location / {
      return 404 '{"type":"urn:roamcache:error:not-found","title":"not-found","status":404,"code":"not-found","detail":"no service has this path"}';
    }
    location @unavailable {
      add_header Retry-After 2 always;
      return 503 '{"type":"urn:roamcache:error:unavailable","title":"unavailable","status":503,"code":"unavailable","detail":"the service does not answer"}';
    }
  }
}
{{- end }}
