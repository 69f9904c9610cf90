$schema: https://json-schema.org/draft/2020-12/schema
description: >
  The whole config. Each paper's module supplies the schema of its block under `papers`, and the
  options of `weibayes analyze` supply the further keys of a data set.
type: object
additionalProperties: false
required: [seed, replicates, risk_replicates, shards, papers, datasets]
properties:
  seed: {type: integer, minimum: 0}
  replicates: {type: integer, minimum: 2, maximum: 1000000000000}
  risk_replicates: {type: integer, minimum: 2, maximum: 1000000000000}
  shards: {type: integer, minimum: 1, maximum: 100000}
  papers:
    type: [object, "null"]
    additionalProperties: false
    properties: {}
  datasets:
    type: [object, "null"]
    propertyNames: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$"}
    additionalProperties:
      type: [object, "null"]
      additionalProperties: false
      required: [file]
      properties:
        # Snakemake would read braces as a wildcard.
        file: {type: string, pattern: "^[^{}]+$"}
