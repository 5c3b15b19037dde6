<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE config [
  <!ENTITY domain "example.org">
  <!ATTLIST config debug (true|false) "false">
]>
<config name="gateway">
  <workers>4</workers>
  <server host="alpha.&domain;">
    <port>80</port>
    <port>443</port>
  </server>
  <server host="beta.&domain;">
    <port>8080</port>
  </server>
</config>
