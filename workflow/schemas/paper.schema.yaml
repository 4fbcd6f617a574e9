description: A paper's citation, its tables, and the readings chosen.
type: object
additionalProperties: false
required: [name, authors, title, tables]
properties:
  name: {type: string, description: A short name for headings.}
  order: {type: number, description: Its place among the papers.}
  authors: {type: string}
  year: {type: integer}
  title: {type: string}
  topic: {type: string}
  tables:
    type: object
    minProperties: 1
    propertyNames: {type: string}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [title]
      properties:
        title: {type: string}
        file: {type: string, description: "The table as printed, from the paper's folder."}
        sheet: {type: string, description: Its sheet in a workbook.}
        decimal: {enum: [".", ","], description: Its decimal mark.}
        stub: {type: array, minItems: 1, items: {type: string}, description: Headings of the row labels.}
        rounding: {enum: [round, truncate]}
        replications: {type: integer, minimum: 1, description: The size of the paper's simulation.}
  readings: {type: array, items: {type: string}}
