<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.saccade</groupId>
    <artifactId>saccade</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>saccade-runtime</artifactId>
  <description>The device</description>

  <properties>
    <!-- These tests mostly wait, and some count their JVM's threads: two JVMs share them. -->
    <forkCount>2</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-picture</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-config</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-hal</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-ota</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-encoder</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-motion</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-link</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.jr</groupId>
      <artifactId>jackson-jr-objects</artifactId>
    </dependency>
    <!-- The demo's broker, less its crash and usage reporting, databases and native code. -->
    <dependency>
      <groupId>io.moquette</groupId>
      <artifactId>moquette-broker</artifactId>
      <version>0.17</version>
      <exclusions>
        <exclusion><groupId>com.bugsnag</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>com.librato.metrics</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>com.zaxxer</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>io.dropwizard.metrics</groupId><artifactId>*</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-codec</artifactId></exclusion>
        <exclusion><groupId>io.netty</groupId><artifactId>netty-transport-native-epoll</artifactId></exclusion>
        <exclusion><groupId>org.slf4j</groupId><artifactId>slf4j-reload4j</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.tinylog</groupId>
      <artifactId>tinylog-impl</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-fixtures</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
