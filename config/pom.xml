<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.saccade</groupId>
    <artifactId>saccade</artifactId>
    <version>0.1.0</version>
    <relativePath>../pom.xml</relativePath>
  </parent>
  <artifactId>saccade-config</artifactId>
  <description>Typed settings</description>

  <dependencies>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-common</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tomlj</groupId>
      <artifactId>tomlj</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.saccade</groupId>
      <artifactId>saccade-fixtures</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
