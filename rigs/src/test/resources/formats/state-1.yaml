# The memory of a module in orrery emulate.
format: 1
model: lcd2041
writes: 19
cells:
  "customer-data": "61 61 61 61 62 62 62 62 63 63 63 63 64 64 64 64"
  "speed": "00 25 80"
