<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.grapevine</groupId>
    <artifactId>grapevine-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>grapevine-dist</artifactId>
  <description>The product as users get it, and the tests that run it that way.</description>

  <properties>
    <archive.skip>false</archive.skip>
    <excludedGroups>spark</excludedGroups>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.grapevine</groupId>
      <artifactId>grapevine-cli</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.grapevine</groupId>
      <artifactId>grapevine-server</artifactId>
    </dependency>

    <!-- One line a plugin. What is "provided" goes into plugins/, and the rest into lib/. -->
    <dependency><groupId>dev.grapevine</groupId><artifactId>grapevine-fbim</artifactId><version>${project.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>dev.grapevine</groupId><artifactId>grapevine-heuristics</artifactId><version>${project.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>dev.grapevine</groupId><artifactId>grapevine-im</artifactId><version>${project.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>dev.grapevine</groupId><artifactId>grapevine-rcm</artifactId><version>${project.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>dev.grapevine</groupId><artifactId>grapevine-tlrm</artifactId><version>${project.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>dev.grapevine</groupId><artifactId>grapevine-abris</artifactId><version>${project.version}</version><scope>provided</scope></dependency>
    <dependency><groupId>dev.grapevine</groupId><artifactId>grapevine-rps</artifactId><version>${project.version}</version><scope>provided</scope></dependency>

    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>default-jar</id>
            <phase>none</phase>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <configuration>
          <skip>true</skip>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <configuration>
          <descriptors>src/assembly/product.xml</descriptors>
          <appendAssemblyId>false</appendAssemblyId>
          <attach>false</attach>
          <tarLongFileMode>posix</tarLongFileMode>
        </configuration>
        <executions>
          <execution>
            <id>folder</id>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <finalName>product</finalName>
              <formats>dir</formats>
            </configuration>
          </execution>
          <execution>
            <id>archive</id>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <finalName>grapevine-${project.version}</finalName>
              <formats>tar.gz</formats>
              <skipAssembly>${archive.skip}</skipAssembly>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <argLine>-Xmx512m -XX:+UseSerialGC -XX:TieredStopAtLevel=1</argLine>
          <systemPropertyVariables>
            <product>${project.build.directory}/product/grapevine-${project.version}</product>
            <checkout>${maven.multiModuleProjectDirectory}</checkout>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Also tests the product on a Spark cluster. The plugin stays out of the product all the same. -->
    <profile>
      <id>spark</id>
      <properties>
        <excludedGroups/>
      </properties>
      <dependencies>
        <dependency>
          <groupId>dev.grapevine</groupId>
          <artifactId>grapevine-spark</artifactId>
          <version>${project.version}</version>
          <type>pom</type>
          <scope>test</scope>
          <exclusions>
            <exclusion>
              <groupId>*</groupId>
              <artifactId>*</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
