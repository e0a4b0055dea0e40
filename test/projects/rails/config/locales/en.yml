en:
  checkout:
    suspended: "%{name} may not borrow"
    limit: "%{name} has too many books out"
    unavailable: "No copy of %{title} is in"
