format: 1
name: line-1
model: lcd2041
plan: cable
slots:
  A: {port: /dev/ttyUSB0}
  B: {port: COM4, baud: 9600, model: lcd4041}
  C: {i2c: "1:0x28"}
  D: {rig: fixture.yaml, plan: full}
