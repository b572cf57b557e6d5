# Save as .github/workflows/grade.yml in a repository that has grade.toml at its top.
# Set the repository variable EMU_REPOSITORY to the Git address of your course's copy of emu.
name: grade
on: [push, pull_request]
permissions:
  contents: read

jobs:
  grade:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - name: Install the cross compiler and emu
        env:
          EMU_REPOSITORY: ${{ vars.EMU_REPOSITORY }}
        run: |
          sudo apt-get update
          sudo apt-get install -y gcc-riscv64-unknown-elf make maven openjdk-17-jdk-headless
          git clone --depth 1 "$EMU_REPOSITORY" "$RUNNER_TEMP/emu"
          echo "$RUNNER_TEMP/emu/bin" >>"$GITHUB_PATH"
      - run: emu grade --junit results/junit.xml --logs results/logs
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: results
          path: results
