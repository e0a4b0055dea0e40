test:
  service: Disk
  root: <%= Rails.root.join("tmp/storage") %>
