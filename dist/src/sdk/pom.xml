<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.grapevine</groupId>
  <artifactId>grapevine-sdk</artifactId>
  <version>${project.version}</version>
  <packaging>pom</packaging>
  <description>"mvn -f sdk install" copies the SDK from this archive into your Maven repository.</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <version>3.1.4</version>
        <!-- Each jar carries its own pom. -->
        <executions>
          <execution>
            <id>default-install</id>
            <phase>none</phase>
          </execution>
          <execution>
            <id>parent</id>
            <phase>install</phase>
            <goals>
              <goal>install-file</goal>
            </goals>
            <configuration>
              <file>grapevine-parent-${project.version}.pom</file>
              <pomFile>grapevine-parent-${project.version}.pom</pomFile>
            </configuration>
          </execution>
          <execution>
            <id>api</id>
            <phase>install</phase>
            <goals>
              <goal>install-file</goal>
            </goals>
            <configuration>
              <file>../lib/grapevine-api-${project.version}.jar</file>
            </configuration>
          </execution>
          <execution>
            <id>engine</id>
            <phase>install</phase>
            <goals>
              <goal>install-file</goal>
            </goals>
            <configuration>
              <file>../lib/grapevine-engine-${project.version}.jar</file>
            </configuration>
          </execution>
          <execution>
            <id>testkit</id>
            <phase>install</phase>
            <goals>
              <goal>install-file</goal>
            </goals>
            <configuration>
              <file>grapevine-testkit-${project.version}.jar</file>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
