<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.grapevine</groupId>
    <artifactId>grapevine-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../../pom.xml</relativePath>
  </parent>

  <artifactId>grapevine-testkit</artifactId>
  <description>The contract tests that plugins run.</description>

  <dependencies>
    <dependency>
      <groupId>dev.grapevine</groupId>
      <artifactId>grapevine-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>2.23.0</version>
    </dependency>
  </dependencies>

  <profiles>
    <!-- The Javadoc of the whole SDK, for the archive. This module sees all that the SDK needs. -->
    <profile>
      <id>javadoc</id>
      <activation>
        <property>
          <name>!archive.skip</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <version>3.11.2</version>
            <configuration>
              <sourcepath>${project.basedir}/../api/src/main/java:${project.basedir}/../engine/src/main/java:${project.basedir}/src/main/java</sourcepath>
              <excludePackageNames>*.internal:*.internal.*</excludePackageNames>
              <doctitle>The grapevine SDK</doctitle>
              <windowtitle>The grapevine SDK</windowtitle>
              <bottom>grapevine ${project.version}</bottom>
              <doclint>none</doclint>
              <detectOfflineLinks>false</detectOfflineLinks>
              <use>false</use>
              <quiet>true</quiet>
              <additionalJOptions>-J-XX:TieredStopAtLevel=1,-J-XX:+UseSerialGC</additionalJOptions>
            </configuration>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>javadoc-no-fork</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
