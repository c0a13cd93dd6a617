<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.roamcache</groupId>
    <artifactId>roamcache-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>roamcache-jdbc</artifactId>
  <description>A JDBC driver over the device library.</description>

  <dependencies>
    <dependency>
      <groupId>dev.roamcache</groupId>
      <artifactId>roamcache-client</artifactId>
    </dependency>
  </dependencies>
</project>
