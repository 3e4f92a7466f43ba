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
  <artifactId>saccade-station</artifactId>
  <description>Receiver, recorder, viewer and fleet roll-out</description>

  <properties>
    <!-- These tests mostly wait, and some count their JVM's heap: two JVMs share them. -->
    <forkCount>2</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-config</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-ota</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-link</artifactId>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-codec-http</artifactId>
    </dependency>
    <dependency>
      <groupId>io.prometheus</groupId>
      <artifactId>prometheus-metrics-exposition-textformats</artifactId>
      <version>1.10.0</version>
    </dependency>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-encoder</artifactId>
      <scope>test</scope>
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
