# Save as .gitlab-ci.yml in a repository that has grade.toml at its top.
# Set the CI/CD variable EMU_REPOSITORY to the Git address of your course's copy of emu.
.emu:
  image: debian:12
  variables:
    LANG: C.UTF-8
  before_script:
    - apt-get update
    - apt-get install -y gcc-riscv64-unknown-elf git make maven openjdk-17-jdk-headless
    - git clone --depth 1 "$EMU_REPOSITORY" /opt/emu
    - export PATH="/opt/emu/bin:$PATH"
  artifacts:
    when: always
    paths: [results]
    reports:
      junit: results/junit.xml

# For a student's repository.
grade:
  extends: .emu
  rules:
    - exists: [Makefile]
  script:
    - emu grade --junit results/junit.xml --logs results/logs

# For a teacher's repository, with the class in hand-ins/. Four jobs share the work.
grade-class:
  extends: .emu
  rules:
    - exists: ["hand-ins/**/*"]
  parallel: 4
  allow_failure:
    exit_codes: 1 # Somebody lost marks.
  script:
    - >-
      emu grade --submissions hand-ins --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL"
      --csv "results/gradebook-$CI_NODE_INDEX.csv" --junit results/junit.xml --logs results/logs
