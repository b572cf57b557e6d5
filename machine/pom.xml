<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>emu</groupId>
    <artifactId>emu-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>machine</artifactId>
  <description>The virt board, and the library API</description>

  <dependencies>
    <dependency>
      <groupId>emu</groupId>
      <artifactId>firmware-sbi</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>emu</groupId>
      <artifactId>kernel-loader</artifactId>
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
