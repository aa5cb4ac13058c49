# For a unit on a bare cable: its replies are all that is checked.
format: 1
name: cable
scripts: cable.hil
requires: reply

steps:
  - cases: cable/type
    reject: It answers wrongly or not every time.
    limits:
      # No manual states a reply time. These only mark a unit or an adapter that is far off.
      reply.time: {max: 250 ms, marginal-above: 100 ms}
  - cases: cable/version
    models: [lcd2041, lcd4041, glk12232]
    reject: It does not report its firmware reliably.
  - cases: cable/steady-replies
    reject: Some of its answers are lost or wrong.
  - cases: cable/serial-number
    models: [lcd4041, glk12232]
    reject: It does not report its serial number reliably.
  - cases: cable/customer-data
    models: lcd2041
    reject: Its memory does not hold what is written to it.
  - cases: cable/speed*
    models: [lcd2041, lcd4041, glk12232]
    link: serial
    reject: It does not change speed properly.
