# DB=postgresql finds its server by PGHOST, PGPORT and PGUSER.
<% %w[development test].each do |environment| %>
<%= environment %>:
<% if ENV["DB"] == "postgresql" %>
  adapter: postgresql
  database: library_<%= environment %>
<% else %>
  adapter: sqlite3
  database: storage/<%= environment %>.sqlite3
  timeout: 5000
<% end %>
<% end %>
