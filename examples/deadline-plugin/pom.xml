<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.example</groupId>
  <artifactId>deadline</artifactId>
  <version>0.1.0</version>
  <description>A grapevine plugin: influence within a deadline.</description>

  <properties>
    <grapevine.version>1.0.0</grapevine.version>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <!-- The server provides the SDK. A plugin that bundles its own copy is refused. -->
    <dependency>
      <groupId>dev.grapevine</groupId>
      <artifactId>grapevine-engine</artifactId>
      <version>${grapevine.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.grapevine</groupId>
      <artifactId>grapevine-testkit</artifactId>
      <version>${grapevine.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
        <configuration>
          <!-- Lists the classes marked @Extension in the jar. JDK 23 and later must be told to. -->
          <annotationProcessors>org.pf4j.processor.ExtensionAnnotationProcessor</annotationProcessors>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.2</version>
        <configuration>
          <archive>
            <manifestEntries>
              <Plugin-Id>${project.artifactId}</Plugin-Id>
              <Plugin-Version>${project.version}</Plugin-Version>
              <!-- This version of the API, or a later one with the same major number. -->
              <Plugin-Requires>1.1.0</Plugin-Requires>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.3.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
      </plugin>
    </plugins>
  </build>
</project>
