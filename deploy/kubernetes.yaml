# Three brokers, a pool of workers and a coordinator. docs/cluster.md has the
# commands that push the image and create the token and the sweep file's map.
apiVersion: v1
kind: Service
metadata:
  name: fivenines-broker
spec:
  clusterIP: None
  publishNotReadyAddresses: true # brokers are ready only once they have met
  selector: {app: fivenines-broker}
  ports:
    - {name: clients, port: 4222}
    - {name: routes, port: 6222}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: fivenines-broker
spec:
  serviceName: fivenines-broker
  replicas: 3
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app: fivenines-broker}
  template:
    metadata:
      labels: {app: fivenines-broker}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, fsGroup: 65532, fsGroupChangePolicy: OnRootMismatch, seccompProfile: {type: RuntimeDefault}}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: fivenines-broker}
      containers:
        - name: broker
          image: fivenines:VERSION
          imagePullPolicy: Always
          args:
            - broker
            - --listen=:4222
            - --cluster=:6222
            - --routes=fivenines-broker-0.fivenines-broker:6222,fivenines-broker-1.fivenines-broker:6222,fivenines-broker-2.fivenines-broker:6222
            - --store=/data
            - --metrics=:9090
            - --log-format=json
          envFrom:
            - secretRef: {name: fivenines}
          ports:
            - {name: metrics, containerPort: 9090}
          readinessProbe:
            httpGet: {path: /healthz, port: metrics} # a broker whose JetStream turns off exits, and is restarted
          resources:
            requests: {cpu: 500m, memory: 512Mi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: store, mountPath: /data}
  volumeClaimTemplates:
    - metadata:
        name: store
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 2Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: fivenines-broker
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: fivenines-broker}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: fivenines-worker
spec:
  replicas: 4
  selector:
    matchLabels: {app: fivenines-worker}
  template:
    metadata:
      labels: {app: fivenines-worker}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: worker
          image: fivenines:VERSION
          imagePullPolicy: Always
          args:
            - worker
            - --nats=nats://fivenines-broker:4222
            - --workers=4
            - --metrics=:9090
            - --log-format=json
          envFrom:
            - secretRef: {name: fivenines}
          ports:
            - {name: metrics, containerPort: 9090}
          readinessProbe: # and no liveness probe: a worker reconnects by itself
            httpGet: {path: /healthz, port: metrics}
          resources:
            requests: {cpu: "4", memory: 400Mi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: fivenines-results
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 20Gi}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: fivenines-coordinator
spec:
  backoffLimit: 20 # each new pod resumes the campaign
  podReplacementPolicy: Failed
  podFailurePolicy:
    rules:
      - action: FailJob # a bad sweep file, or a require that did not pass
        onExitCodes: {operator: In, values: [2, 3]}
      - action: Ignore
        onPodConditions:
          - {type: DisruptionTarget, status: "True"}
  template:
    spec:
      restartPolicy: Never
      shareProcessNamespace: true # process 1 cannot abort itself, which GOTRACEBACK=crash needs
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, fsGroup: 65532, fsGroupChangePolicy: OnRootMismatch, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: coordinator
          image: fivenines:VERSION
          imagePullPolicy: Always
          args:
            - run
            - /sweep/sweep.hcl
            - --out=/data/results
            - --nats=nats://fivenines-broker:4222
            - --metrics=:9090
            - --log-format=json
          env:
            - {name: GOTRACEBACK, value: crash} # or a crash would exit with 2, and end the Job
          envFrom:
            - secretRef: {name: fivenines}
          ports:
            - {name: metrics, containerPort: 9090}
          resources:
            requests: {cpu: "1", memory: 1Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: results, mountPath: /data}
            - {name: sweep, mountPath: /sweep, readOnly: true}
      volumes:
        - name: results
          persistentVolumeClaim: {claimName: fivenines-results}
        - name: sweep
          configMap: {name: fivenines-sweep}
