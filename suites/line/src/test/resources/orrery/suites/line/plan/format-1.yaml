format: 1
name: door-panel
scripts: cable.hil
requires: [reply]
firmware: [5.7, 0x58]

steps:
  - cases: [cable/type, replies/module-type]
    reject: It answers wrongly.
    limits:
      reply.time: {max: 30 ms, marginal-above: 22 ms}
  - cases: cable/customer-data
    reject: Its memory is faulty.
  - cases: overrun/capacity
    link: serial
    limits:
      buffer.capacity: {min: 64 bytes}

provision:
  customer-data: "{lot}/{unit}"
  startup-screen: ["Door panel", "{unit}"]
