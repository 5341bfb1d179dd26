<?xml version="1.0" encoding="UTF-8"?>
<bylaws identifier="/bylaws">
  <title>Park bylaws</title>
  <rule identifier="1" park="/parks/north/lakeside">
    <text>No swimming <em>after dusk</em>.</text>
  </rule>
  <note identifier="1a">Under review.</note>
  <rule identifier="2" park="/parks/south/meadow">
    <text>Dogs stay on a lead.</text>
  </rule>
</bylaws>
