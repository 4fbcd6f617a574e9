description: The prose of each finding, by its name. It assigns no verdict.
type: object
propertyNames: {pattern: "^[a-z0-9-]+$"}
additionalProperties:
  type: object
  additionalProperties: false
  required: [title, where, printed, right, evidence, confidence]
  properties:
    title: {type: string}
    where: {type: string}
    printed: {type: string}
    right: {type: string}
    evidence: {type: string}
    confidence: {type: string}
    extraction: {type: boolean, description: Our copy of the text may have caused it.}
    question: {type: boolean, description: The errata ask about it and do not correct it.}
    priority: {type: integer, description: Higher ones come first among findings of equal consequence.}
    claims:
      description: Patterns for the discrepant or unverifiable claims that it discusses.
      type: array
      items: {type: string}
