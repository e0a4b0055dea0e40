confirm_below: 0
