# For `conda env create -f envs/weibayes.yaml` and `snakemake --sdm conda`. The versions are those
# of uv.lock for this Python; a test checks it. The last line is weibayes itself, from this checkout.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - defusedxml==0.7.1
      - jinja2==3.1.6
      - jsonschema==4.26.0
      - latex2mathml==3.81.1
      - lazy-loader==0.6
      - matplotlib==3.11.2
      - narwhals==2.31.0
      - numpy==2.4.6
      - pandas==3.1.2
      - polars==2.2.0
      - pylatexenc==2.11
      - python-calamine==0.11.0
      - pyyaml==6.0.5
      - scipy==1.17.1
      - snakemake==9.27.2
      - snakemake-executor-plugin-slurm==2.8.0
      - xlrd==2.0.2
      - --editable ..
