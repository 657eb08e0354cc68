metrics:
  reporter:
    file:
      # reporter.ts once it is built. A path starts from this file; a package name works too.
      factory: ../../dist/custom-reporter/reporter.js
      interval: 5 s
      filter.excludes: "*:debug*"
      # Every other key goes to the factory.
      path: metrics.jsonl
