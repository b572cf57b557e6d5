<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>release</id>
  <formats>
    <format>tar.gz</format>
    <format>zip</format>
  </formats>

  <files>
    <file>
      <source>../bin/emu</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <!-- A copy, since not every unzip makes links. -->
    <file>
      <source>../bin/emu</source>
      <outputDirectory>bin</outputDirectory>
      <destName>qemu-system-riscv64</destName>
      <fileMode>0755</fileMode>
    </file>
  </files>

  <fileSets>
    <fileSet>
      <directory>..</directory>
      <outputDirectory/>
      <includes>
        <include>LICENSE</include>
        <include>NOTICE</include>
        <include>README.md</include>
        <include>bin/*.cmd</include>
        <include>docs/**</include>
        <include>examples/**</include>
      </includes>
    </fileSet>
    <!-- Where they are in a checkout, so that the manual's commands work in both. -->
    <fileSet>
      <directory>../test-images/prebuilt</directory>
      <outputDirectory>test-images/prebuilt</outputDirectory>
      <includes>
        <include>*.img</include>
        <include>*.elf</include>
      </includes>
      <fileMode>0644</fileMode>
    </fileSet>
    <fileSet>
      <directory>src/main/config</directory>
      <outputDirectory>lib</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}/share</directory>
      <outputDirectory>share</outputDirectory>
    </fileSet>
  </fileSets>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
    </dependencySet>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <outputFileNameMapping>emu.jar</outputFileNameMapping>
      <includes>
        <include>emu:cli</include>
      </includes>
    </dependencySet>
  </dependencySets>
</assembly>
