- id: frsad-validate
  name: frsad validate
  description: Check authority data. Name the files in frsad.toml or in args, so that they are checked together.
  entry: frsad validate
  language: python
  files: (\.(ttl|nt|nq|trig|rdf|owl|jsonld)(\.gz)?|frsad\.toml)$
  pass_filenames: false
