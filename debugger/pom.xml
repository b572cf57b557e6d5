<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>emu</groupId>
    <artifactId>emu-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>debugger</artifactId>
  <description>GDB stub, monitor, traces, crash reports, lint and rewinding</description>

  <dependencies>
    <dependency>
      <groupId>emu</groupId>
      <artifactId>machine</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>emu</groupId>
      <artifactId>test-images</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
