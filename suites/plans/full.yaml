# For a fixture, or an operator at a prompt: all of "cable", then outputs, backlight, keys and dots.
format: 1
name: full
scripts: [cable.hil, full.hil]
requires: [reply, gpo, backlight, screen]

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

  - cases: full/output*
    reject: An output does not switch.
  - cases: full/backlight
    reject: The light does not switch off and on.
  - cases: full/keys
    models: glk12232
    link: serial
    reject: A key does not work.
  - cases: full/all-on*
    reject: Some dots do not come on.
  - cases: full/all-off
    reject: Some dots stay on.
  - cases: full/text*
    reject: Text is wrong or in the wrong place.
