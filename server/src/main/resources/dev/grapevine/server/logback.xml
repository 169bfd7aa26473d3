<?xml version="1.0" encoding="UTF-8"?>
<!-- The log of a listening server. -Dlogback.configurationFile names another. -->
<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{"yyyy-MM-dd'T'HH:mm:ss.SSSXXX", UTC} %-5level %msg%n</pattern>
    </encoder>
  </appender>
  <!-- The server reports each plugin that fails, once and by name. -->
  <logger name="org.pf4j" level="OFF"/>
  <logger name="dev.grapevine" level="${GRAPEVINE_LOG_LEVEL:-INFO}"/>
  <root level="WARN">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
