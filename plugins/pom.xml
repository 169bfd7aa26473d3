<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.grapevine</groupId>
    <artifactId>grapevine-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>grapevine-plugins</artifactId>
  <description>What every plugin shares: the SDK as provided, and a PF4J manifest.</description>
  <packaging>pom</packaging>

  <modules>
    <module>fbim</module>
    <module>heuristics</module>
    <module>im</module>
    <module>rcm</module>
    <module>tlrm</module>
    <module>abris</module>
    <module>rps</module>
  </modules>

  <!-- A plugin that bundled the SDK would get a second Solver type, which the server cannot see. -->
  <dependencies>
    <dependency>
      <groupId>dev.grapevine</groupId>
      <artifactId>grapevine-engine</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.grapevine</groupId>
      <artifactId>grapevine-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <proc combine.self="override"/>
          <annotationProcessors>org.pf4j.processor.ExtensionAnnotationProcessor</annotationProcessors>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <Plugin-Id>${project.artifactId}</Plugin-Id>
              <Plugin-Version>${project.version}</Plugin-Version>
              <Plugin-Requires>&gt;=1.1.0 &amp; &lt;2.0.0</Plugin-Requires>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>spark</id>
      <modules>
        <module>spark</module>
      </modules>
    </profile>
  </profiles>
</project>
