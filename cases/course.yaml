# yaml-language-server: $schema=course.schema.json
version: 1
title: Huffman coding in Go
kit: example.com/huffgrade/grader/huffman
demo: cases/texts/chant.txt
exercises:
  - leaf
  - decode
  - encodings
  - encode
  - merge
  - rocksong
  - growth
  - wordfreq
  - heaptree
  - textcodec
  - surfinbird
  - bitpack
  - hax
limits:
  steps: 60_000_000
  seconds: 3
  memory_mib: 256
  stack_mib: 16
  output_mib: 16
  answer_mib: 8
  compile_seconds: 30
  compile_memory_mib: 512
  deadline_seconds: 180
