# Copy this job into your .gitlab-ci.yml. In the project's CI/CD variables, set PLUMBLINE_REPOSITORY to the git URL of
# Plumbline, PLUMBLINE_REF to a tag or branch, and any secret that your configuration reads.
conformance:
  image: node:24
  variables:
    PLUMBLINE_SUITES: mise-publish mise-search
    PLUMBLINE_CONFIG: plumbline.json
  before_script:
    - git clone --depth 1 --branch "$PLUMBLINE_REF" "$PLUMBLINE_REPOSITORY" /tmp/plumbline
    - npm --prefix /tmp/plumbline run --silent setup
  script:
    - bash /tmp/plumbline/ci/conformance.sh
  artifacts:
    when: always
    paths:
      - plumbline-report/
    reports:
      junit: plumbline-report/junit.xml
