{{- with .Values.trial.postgresql }}
{{- if .enabled }}
{{- $this := dict "root" $ "component" "postgresql" "pod" .pod "image" .image "port" 5432 "storage" .storage }}
{{ include "roamcache.stateful" $this }}
        - name: socket
          emptyDir: {}
      containers:
        - name: postgresql
          {{- include "roamcache.container" $this | nindent 10 }}
            - {name: data, mountPath: /var/lib/postgresql/data}
            - {name: socket, mountPath: /var/run/postgresql}
          args:
            - postgres
            - --wal_level=logical
            - --max_slot_wal_keep_size=2GB
            - --max_connections=300
          env:
            - {name: POSTGRES_USER, value: roamcache}
            - {name: POSTGRES_DB, value: roamcache}
            {{- /* A subfolder, because a new volume may hold lost+found. */}}
            - {name: PGDATA, value: /var/lib/postgresql/data/cluster}
            - name: POSTGRES_PASSWORD
              {{- include "roamcache.fromSecret" (list $ .password) | fromYaml | toYaml | nindent 14 }}
          ports:
            - {name: postgresql, containerPort: 5432}
          {{- /* Over TCP, because the image's first, temporary server listens on the socket alone. */}}
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1, --username=roamcache]
            periodSeconds: 5
            timeoutSeconds: 5
{{- end }}
{{- end }}
