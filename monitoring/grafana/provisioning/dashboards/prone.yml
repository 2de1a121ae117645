apiVersion: 1
providers:
  - name: prone
    type: file
    options:
      path: /etc/grafana/dashboards
