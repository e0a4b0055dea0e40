def script_answer = 12

print script_answer
