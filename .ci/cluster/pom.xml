<?xml version="1.0" encoding="UTF-8"?>
<!-- Resolves the JVM Spark Connect client alone, without classic Spark or Hadoop, as a JAR task has it. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.covary</groupId>
  <artifactId>connect-client</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-connect-client-jvm_2.13</artifactId>
      <version>${client.version}</version>
    </dependency>
  </dependencies>
</project>
