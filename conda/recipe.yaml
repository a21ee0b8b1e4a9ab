# The Python package with its command, for `rattler-build`. See docs/releasing.md.
context:
  version: "0.2.0"
  python_min: "3.10"

package:
  name: lce-index
  version: ${{ version }}

source:
  path: ..

build:
  number: 0
  script:
    - cargo-bundle-licenses --format yaml --output THIRDPARTY.yml
    - python -m pip install . --no-deps --no-build-isolation --verbose
  python:
    # The module uses the stable ABI, so one build serves every later Python.
    version_independent: true
    entry_points:
      - lce-index = lce_index.__main__:main

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ stdlib('c') }}
    - ${{ compiler('rust') }}
    - cargo-bundle-licenses
  host:
    - python ${{ python_min }}.*
    - python-abi3
    - maturin >=1.9.4,<2
    - pip
  run:
    - python >=${{ python_min }}
    - numpy >=1.24

tests:
  - python:
      imports:
        - lce_index
  - files:
      source:
        - datasets/genome.fa
    script:
      - lce-index build datasets/genome.fa --output genome.lce
      - python -c "import lce_index; assert lce_index.TextIndex.open('genome.lce').lce(6641, 48043) == 2815"

about:
  summary: Index a genome or any text once, then ask how far two positions agree in O(1)
  license: MIT OR Apache-2.0
  license_file:
    - LICENSE-APACHE
    - LICENSE-MIT
    - THIRDPARTY.yml
