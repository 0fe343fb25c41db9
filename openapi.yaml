openapi: 3.1.0
info:
  title: Farkas
  version: 0.1.0
  description: A self-hosted optimization service whose answers are independently checked.
security:
- {}
- key: []
tags:
- name: jobs
  description: Submit a problem, and follow its job.
- name: service
  description: What the service offers, and how it is.
- name: compatibility
  description: The routes that the clients of OR-Tools and cuOpt call.
paths:
  /v1/jobs:
    post:
      tags:
      - jobs
      operationId: submitJob
      summary: Submit a problem.
      parameters:
      - name: wait
        in: query
        required: false
        description: Hold the request up to this many seconds, and answer as soon as the job ends. The default is `0`.
        schema:
          maximum: 60
          minimum: 0
          type: number
      - name: algorithm
        in: query
        required: false
        schema:
          $ref: '#/components/schemas/AlgorithmName'
        description: The default is `auto`.
      - name: name
        in: query
        required: false
        description: What to call the job. Left out, it is the file's name, or the model's.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: label
        in: query
        required: false
        description: A label, as KEY:VALUE.
        schema:
          type: array
          items:
            type: string
      - name: type
        in: query
        required: false
        description: Left out, it follows from the content.
        schema:
          $ref: '#/components/schemas/TypeName'
      - name: format
        in: query
        required: false
        description: Left out, it is recognised.
        schema:
          $ref: '#/components/schemas/InputFormat'
      - name: source
        in: query
        required: false
        description: 'For a graph file: where the path or the flow starts.'
        schema:
          type: string
      - name: target
        in: query
        required: false
        description: 'For a graph file: where the path ends.'
        schema:
          type: string
      - name: sink
        in: query
        required: false
        description: 'For a graph file: where the flow ends.'
        schema:
          type: string
      - name: terminals
        in: query
        required: false
        description: 'For a graph file: the vertices to connect, with commas between them.'
        schema:
          type: string
      - name: directed
        in: query
        required: false
        description: 'For an edge list: whether an edge leads only from its first vertex to its second.'
        schema:
          type: boolean
      - name: pairs
        in: query
        required: false
        description: 'For a graph file: the pairs to connect or to route, as a:b,c:d.'
        schema:
          type: string
      - name: header
        in: query
        required: false
        description: 'For a table: whether the first row names the columns. Left out, it follows from the content.'
        schema:
          type: boolean
      - name: columns
        in: query
        required: false
        description: 'For a table: which column holds what, by its title or its position from 1, as weight:km,from:2.'
        schema:
          type: string
      - name: sheet
        in: query
        required: false
        description: 'For a workbook: the sheet to read. Left out, it is the first.'
        schema:
          type: string
      - name: metric
        in: query
        required: false
        description: 'For a table of cities: how distances follow from the coordinates, or `matrix` if it holds the distances.'
        schema:
          $ref: '#/components/schemas/Metric'
      - name: capacity
        in: query
        required: false
        description: 'For a table of items: the capacity of the knapsack, or of a bin.'
        schema:
          type: string
      - name: machines
        in: query
        required: false
        description: 'For a table of jobs: how many machines there are.'
        schema:
          type: string
      - name: sense
        in: query
        required: false
        description: 'For a file that does not say: whether to minimize or maximize.'
        schema:
          enum:
          - min
          - max
          type: string
      - name: time_limit
        in: query
        required: false
        description: Seconds of solving. The operator sets the ceiling. The default is `60`.
        schema:
          exclusiveMinimum: 0
          type: number
      - name: gap
        in: query
        required: false
        description: Relative gap at which a search may stop. The default is `0`.
        schema:
          minimum: 0
          type: number
      - name: absolute_gap
        in: query
        required: false
        description: Absolute gap at which a search may stop. The default is `0`.
        schema:
          minimum: 0
          type: number
      - name: trace
        in: query
        required: false
        description: '`progress` records bounds over time, and `steps` every step of the algorithm. The default is `progress`.'
        schema:
          $ref: '#/components/schemas/TraceOption'
      - name: seed
        in: query
        required: false
        description: The same request and seed give the same answer, unless the clock ended the run. The default is `0`.
        schema:
          exclusiveMaximum: 2147483648
          minimum: 0
          type: integer
      - name: repeatable
        in: query
        required: false
        description: 'The same status, objective and solution each time. `false` takes the first solution that any engine
          finds:

          sooner, but which of several equally good ones comes back may vary. The default is `true`.'
        schema:
          type: boolean
      - name: threads
        in: query
        required: false
        description: The most cores, here or on other workers, that the job may use. Left out, it uses those that are idle.
        schema:
          exclusiveMaximum: 2147483648
          minimum: 1
          type: integer
      - name: priority
        in: query
        required: false
        description: The job's place among the caller's queued jobs. The default is `normal`.
        schema:
          $ref: '#/components/schemas/PriorityOption'
      - name: webhook
        in: query
        required: false
        description: A URL to POST to when the job ends. Its host must be on the operator's list.
        schema:
          maxLength: 2000
          type: string
      - name: exact
        in: query
        required: false
        description: Read every number as written, answer in rationals, and prove the answer. The default is `false`.
        schema:
          type: boolean
      - name: sensitivity
        in: query
        required: false
        description: For an LP, the range of each cost and right-hand side. The default is `false`.
        schema:
          type: boolean
      - name: explain
        in: query
        required: false
        description: For an infeasible model, an irreducible set of conflicting rows and bounds. The default is `false`.
        schema:
          type: boolean
      - name: repair
        in: query
        required: false
        description: 'For an infeasible model, the least loosening of rows and bounds that makes it feasible, and the best
          solution

          after that. The default is `false`.'
        schema:
          type: boolean
      - name: solutions
        in: query
        required: false
        description: How many of the best solutions of an integer program to give. They differ in their integer variables.
          The default is `1`.
        schema:
          maximum: 10000
          minimum: 1
          type: integer
      - name: start
        in: query
        required: false
        description: A starting solution or basis, or the id of an earlier job.
        schema:
          type: string
      - name: relax
        in: query
        required: false
        description: Drop integrality. The default is `false`.
        schema:
          type: boolean
      - name: row_output
        in: query
        required: false
        description: '`sparse` gives only the rows that fix the answer, keyed by name or position. `auto` is `full` up to

          50,000 rows. The default is `auto`.'
        schema:
          $ref: '#/components/schemas/RowOutputOption'
      - name: node_limit
        in: query
        required: false
        description: Stop the search of an integer program after this many nodes.
        schema:
          exclusiveMaximum: 2147483648
          minimum: 0
          type: integer
      - name: confirm
        in: query
        required: false
        description: 'Have an integer verdict proved or confirmed where that is called for or cheap. `false` takes one engine''s

          word. The default is `true`.'
        schema:
          type: boolean
      - name: iteration_limit
        in: query
        required: false
        description: 'Stop after this many iterations. For an integer program they are the pivots of all the nodes, which
          only

          `branch_and_bound` counts.'
        schema:
          exclusiveMaximum: 2147483648
          minimum: 0
          type: integer
      - name: pivot_rule
        in: query
        required: false
        description: '`dantzig` takes the largest coefficient and can cycle; `lexicographic` does so too, but breaks ties
          in the ratio

          test as a perturbation would; `bland` takes the least index. The default is `lexicographic`.'
        schema:
          $ref: '#/components/schemas/PivotRuleOption'
      - name: bounding
        in: query
        required: false
        description: 'How the start is kept finite: by a box whose size is a symbol or a number, or by one row on the objective.
          The default is `symbolic`.'
        schema:
          $ref: '#/components/schemas/BoundingOption'
      - name: cuts
        in: query
        required: false
        description: A deep cut lies on the violated row itself, and so removes more. The default is `central`.
        schema:
          $ref: '#/components/schemas/CutsOption'
      - name: step
        in: query
        required: false
        description: '`fixed` is the theorem''s α = 1/4, which takes thousands of steps; `line_search` minimizes the potential.
          The default is `line_search`.'
        schema:
          $ref: '#/components/schemas/StepOption'
      - name: epsilon
        in: query
        required: false
        description: An approximation scheme's ε. Left out, it is the scheme's default, or the next larger one that is workable.
        schema:
          maximum: 1
          minimum: 1.0e-09
          type: number
      - name: derandomize
        in: query
        required: false
        description: Set each variable by conditional expectations, so that the guarantee holds on every run. The default
          is `false`.
        schema:
          type: boolean
      - name: Idempotency-Key
        in: header
        required: false
        description: The same key and request give the same job.
        schema:
          type: string
      responses:
        '200':
          description: The job has ended.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '202':
          description: The job is accepted; see `Location`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '413':
          $ref: '#/components/responses/Error413'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
      requestBody:
        required: true
        description: JSON, or a file, plain or compressed. The format is recognised whatever `Content-Type` says.
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/Submission'
              - $ref: '#/components/schemas/WhatIf'
            example:
              problem:
                sense: max
                c:
                - 13
                - 23
                A:
                - - 5
                  - 15
                - - 4
                  - 4
                - - 35
                  - 20
                row_upper:
                - 480
                - 160
                - 1190
              options:
                time_limit: 10
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/Upload'
    get:
      tags:
      - jobs
      operationId: listJobs
      summary: The caller's jobs, newest first.
      parameters:
      - name: state
        in: query
        required: false
        schema:
          $ref: '#/components/schemas/State'
      - name: name
        in: query
        required: false
        description: Only the jobs that have this name.
        schema:
          type: string
      - name: label
        in: query
        required: false
        description: As KEY:VALUE. Only the jobs that have each of these labels.
        schema:
          items:
            type: string
          type: array
      - name: limit
        in: query
        required: false
        schema:
          maximum: 1000
          minimum: 1
          type: integer
        description: The default is `50`.
      - name: cursor
        in: query
        required: false
        description: The `next` of the page before.
        schema:
          pattern: ^[0-9]{1,15}$
          type: string
      responses:
        '200':
          description: One page.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /v1/batches:
    post:
      tags:
      - jobs
      operationId: submitBatch
      summary: Submit up to 100,000 small problems as one job. The options, `time_limit` too, apply to each.
      parameters:
      - name: wait
        in: query
        required: false
        description: Hold the request up to this many seconds, and answer as soon as the job ends. The default is `0`.
        schema:
          maximum: 60
          minimum: 0
          type: number
      - name: algorithm
        in: query
        required: false
        schema:
          $ref: '#/components/schemas/AlgorithmName'
        description: The default is `auto`.
      - name: name
        in: query
        required: false
        description: What to call the job. Left out, it is the file's name, or the model's.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: label
        in: query
        required: false
        description: A label, as KEY:VALUE.
        schema:
          type: array
          items:
            type: string
      - name: time_limit
        in: query
        required: false
        description: Seconds of solving. The operator sets the ceiling. The default is `60`.
        schema:
          exclusiveMinimum: 0
          type: number
      - name: gap
        in: query
        required: false
        description: Relative gap at which a search may stop. The default is `0`.
        schema:
          minimum: 0
          type: number
      - name: absolute_gap
        in: query
        required: false
        description: Absolute gap at which a search may stop. The default is `0`.
        schema:
          minimum: 0
          type: number
      - name: trace
        in: query
        required: false
        description: '`progress` records bounds over time, and `steps` every step of the algorithm. The default is `progress`.'
        schema:
          $ref: '#/components/schemas/TraceOption'
      - name: seed
        in: query
        required: false
        description: The same request and seed give the same answer, unless the clock ended the run. The default is `0`.
        schema:
          exclusiveMaximum: 2147483648
          minimum: 0
          type: integer
      - name: repeatable
        in: query
        required: false
        description: 'The same status, objective and solution each time. `false` takes the first solution that any engine
          finds:

          sooner, but which of several equally good ones comes back may vary. The default is `true`.'
        schema:
          type: boolean
      - name: threads
        in: query
        required: false
        description: The most cores, here or on other workers, that the job may use. Left out, it uses those that are idle.
        schema:
          exclusiveMaximum: 2147483648
          minimum: 1
          type: integer
      - name: priority
        in: query
        required: false
        description: The job's place among the caller's queued jobs. The default is `normal`.
        schema:
          $ref: '#/components/schemas/PriorityOption'
      - name: webhook
        in: query
        required: false
        description: A URL to POST to when the job ends. Its host must be on the operator's list.
        schema:
          maxLength: 2000
          type: string
      - name: exact
        in: query
        required: false
        description: Read every number as written, answer in rationals, and prove the answer. The default is `false`.
        schema:
          type: boolean
      - name: sensitivity
        in: query
        required: false
        description: For an LP, the range of each cost and right-hand side. The default is `false`.
        schema:
          type: boolean
      - name: explain
        in: query
        required: false
        description: For an infeasible model, an irreducible set of conflicting rows and bounds. The default is `false`.
        schema:
          type: boolean
      - name: repair
        in: query
        required: false
        description: 'For an infeasible model, the least loosening of rows and bounds that makes it feasible, and the best
          solution

          after that. The default is `false`.'
        schema:
          type: boolean
      - name: solutions
        in: query
        required: false
        description: How many of the best solutions of an integer program to give. They differ in their integer variables.
          The default is `1`.
        schema:
          maximum: 10000
          minimum: 1
          type: integer
      - name: relax
        in: query
        required: false
        description: Drop integrality. The default is `false`.
        schema:
          type: boolean
      - name: row_output
        in: query
        required: false
        description: '`sparse` gives only the rows that fix the answer, keyed by name or position. `auto` is `full` up to

          50,000 rows. The default is `auto`.'
        schema:
          $ref: '#/components/schemas/RowOutputOption'
      - name: node_limit
        in: query
        required: false
        description: Stop the search of an integer program after this many nodes.
        schema:
          exclusiveMaximum: 2147483648
          minimum: 0
          type: integer
      - name: confirm
        in: query
        required: false
        description: 'Have an integer verdict proved or confirmed where that is called for or cheap. `false` takes one engine''s

          word. The default is `true`.'
        schema:
          type: boolean
      - name: iteration_limit
        in: query
        required: false
        description: 'Stop after this many iterations. For an integer program they are the pivots of all the nodes, which
          only

          `branch_and_bound` counts.'
        schema:
          exclusiveMaximum: 2147483648
          minimum: 0
          type: integer
      - name: pivot_rule
        in: query
        required: false
        description: '`dantzig` takes the largest coefficient and can cycle; `lexicographic` does so too, but breaks ties
          in the ratio

          test as a perturbation would; `bland` takes the least index. The default is `lexicographic`.'
        schema:
          $ref: '#/components/schemas/PivotRuleOption'
      - name: bounding
        in: query
        required: false
        description: 'How the start is kept finite: by a box whose size is a symbol or a number, or by one row on the objective.
          The default is `symbolic`.'
        schema:
          $ref: '#/components/schemas/BoundingOption'
      - name: cuts
        in: query
        required: false
        description: A deep cut lies on the violated row itself, and so removes more. The default is `central`.
        schema:
          $ref: '#/components/schemas/CutsOption'
      - name: step
        in: query
        required: false
        description: '`fixed` is the theorem''s α = 1/4, which takes thousands of steps; `line_search` minimizes the potential.
          The default is `line_search`.'
        schema:
          $ref: '#/components/schemas/StepOption'
      - name: epsilon
        in: query
        required: false
        description: An approximation scheme's ε. Left out, it is the scheme's default, or the next larger one that is workable.
        schema:
          maximum: 1
          minimum: 1.0e-09
          type: number
      - name: derandomize
        in: query
        required: false
        description: Set each variable by conditional expectations, so that the guarantee holds on every run. The default
          is `false`.
        schema:
          type: boolean
      - name: Idempotency-Key
        in: header
        required: false
        description: The same key and request give the same job.
        schema:
          type: string
      responses:
        '200':
          description: The job has ended.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '202':
          description: The job is accepted; see `Location`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '413':
          $ref: '#/components/responses/Error413'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/Batch'
              - $ref: '#/components/schemas/Scenarios'
            example:
              problems:
              - sense: max
                c:
                - 13
                - 23
                A:
                - - 5
                  - 15
                - - 4
                  - 4
                - - 35
                  - 20
                row_upper:
                - 480
                - 160
                - 1190
  /v1/validate:
    post:
      tags:
      - jobs
      operationId: validateJob
      summary: Read a request as a submission would, and make no job.
      parameters:
      - name: algorithm
        in: query
        required: false
        schema:
          $ref: '#/components/schemas/AlgorithmName'
        description: The default is `auto`.
      - name: name
        in: query
        required: false
        description: What to call the job. Left out, it is the file's name, or the model's.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: label
        in: query
        required: false
        description: A label, as KEY:VALUE.
        schema:
          type: array
          items:
            type: string
      - name: type
        in: query
        required: false
        description: Left out, it follows from the content.
        schema:
          $ref: '#/components/schemas/TypeName'
      - name: format
        in: query
        required: false
        description: Left out, it is recognised.
        schema:
          $ref: '#/components/schemas/InputFormat'
      - name: source
        in: query
        required: false
        description: 'For a graph file: where the path or the flow starts.'
        schema:
          type: string
      - name: target
        in: query
        required: false
        description: 'For a graph file: where the path ends.'
        schema:
          type: string
      - name: sink
        in: query
        required: false
        description: 'For a graph file: where the flow ends.'
        schema:
          type: string
      - name: terminals
        in: query
        required: false
        description: 'For a graph file: the vertices to connect, with commas between them.'
        schema:
          type: string
      - name: directed
        in: query
        required: false
        description: 'For an edge list: whether an edge leads only from its first vertex to its second.'
        schema:
          type: boolean
      - name: pairs
        in: query
        required: false
        description: 'For a graph file: the pairs to connect or to route, as a:b,c:d.'
        schema:
          type: string
      - name: header
        in: query
        required: false
        description: 'For a table: whether the first row names the columns. Left out, it follows from the content.'
        schema:
          type: boolean
      - name: columns
        in: query
        required: false
        description: 'For a table: which column holds what, by its title or its position from 1, as weight:km,from:2.'
        schema:
          type: string
      - name: sheet
        in: query
        required: false
        description: 'For a workbook: the sheet to read. Left out, it is the first.'
        schema:
          type: string
      - name: metric
        in: query
        required: false
        description: 'For a table of cities: how distances follow from the coordinates, or `matrix` if it holds the distances.'
        schema:
          $ref: '#/components/schemas/Metric'
      - name: capacity
        in: query
        required: false
        description: 'For a table of items: the capacity of the knapsack, or of a bin.'
        schema:
          type: string
      - name: machines
        in: query
        required: false
        description: 'For a table of jobs: how many machines there are.'
        schema:
          type: string
      - name: sense
        in: query
        required: false
        description: 'For a file that does not say: whether to minimize or maximize.'
        schema:
          enum:
          - min
          - max
          type: string
      - name: time_limit
        in: query
        required: false
        description: Seconds of solving. The operator sets the ceiling. The default is `60`.
        schema:
          exclusiveMinimum: 0
          type: number
      - name: gap
        in: query
        required: false
        description: Relative gap at which a search may stop. The default is `0`.
        schema:
          minimum: 0
          type: number
      - name: absolute_gap
        in: query
        required: false
        description: Absolute gap at which a search may stop. The default is `0`.
        schema:
          minimum: 0
          type: number
      - name: trace
        in: query
        required: false
        description: '`progress` records bounds over time, and `steps` every step of the algorithm. The default is `progress`.'
        schema:
          $ref: '#/components/schemas/TraceOption'
      - name: seed
        in: query
        required: false
        description: The same request and seed give the same answer, unless the clock ended the run. The default is `0`.
        schema:
          exclusiveMaximum: 2147483648
          minimum: 0
          type: integer
      - name: repeatable
        in: query
        required: false
        description: 'The same status, objective and solution each time. `false` takes the first solution that any engine
          finds:

          sooner, but which of several equally good ones comes back may vary. The default is `true`.'
        schema:
          type: boolean
      - name: threads
        in: query
        required: false
        description: The most cores, here or on other workers, that the job may use. Left out, it uses those that are idle.
        schema:
          exclusiveMaximum: 2147483648
          minimum: 1
          type: integer
      - name: priority
        in: query
        required: false
        description: The job's place among the caller's queued jobs. The default is `normal`.
        schema:
          $ref: '#/components/schemas/PriorityOption'
      - name: webhook
        in: query
        required: false
        description: A URL to POST to when the job ends. Its host must be on the operator's list.
        schema:
          maxLength: 2000
          type: string
      - name: exact
        in: query
        required: false
        description: Read every number as written, answer in rationals, and prove the answer. The default is `false`.
        schema:
          type: boolean
      - name: sensitivity
        in: query
        required: false
        description: For an LP, the range of each cost and right-hand side. The default is `false`.
        schema:
          type: boolean
      - name: explain
        in: query
        required: false
        description: For an infeasible model, an irreducible set of conflicting rows and bounds. The default is `false`.
        schema:
          type: boolean
      - name: repair
        in: query
        required: false
        description: 'For an infeasible model, the least loosening of rows and bounds that makes it feasible, and the best
          solution

          after that. The default is `false`.'
        schema:
          type: boolean
      - name: solutions
        in: query
        required: false
        description: How many of the best solutions of an integer program to give. They differ in their integer variables.
          The default is `1`.
        schema:
          maximum: 10000
          minimum: 1
          type: integer
      - name: start
        in: query
        required: false
        description: A starting solution or basis, or the id of an earlier job.
        schema:
          type: string
      - name: relax
        in: query
        required: false
        description: Drop integrality. The default is `false`.
        schema:
          type: boolean
      - name: row_output
        in: query
        required: false
        description: '`sparse` gives only the rows that fix the answer, keyed by name or position. `auto` is `full` up to

          50,000 rows. The default is `auto`.'
        schema:
          $ref: '#/components/schemas/RowOutputOption'
      - name: node_limit
        in: query
        required: false
        description: Stop the search of an integer program after this many nodes.
        schema:
          exclusiveMaximum: 2147483648
          minimum: 0
          type: integer
      - name: confirm
        in: query
        required: false
        description: 'Have an integer verdict proved or confirmed where that is called for or cheap. `false` takes one engine''s

          word. The default is `true`.'
        schema:
          type: boolean
      - name: iteration_limit
        in: query
        required: false
        description: 'Stop after this many iterations. For an integer program they are the pivots of all the nodes, which
          only

          `branch_and_bound` counts.'
        schema:
          exclusiveMaximum: 2147483648
          minimum: 0
          type: integer
      - name: pivot_rule
        in: query
        required: false
        description: '`dantzig` takes the largest coefficient and can cycle; `lexicographic` does so too, but breaks ties
          in the ratio

          test as a perturbation would; `bland` takes the least index. The default is `lexicographic`.'
        schema:
          $ref: '#/components/schemas/PivotRuleOption'
      - name: bounding
        in: query
        required: false
        description: 'How the start is kept finite: by a box whose size is a symbol or a number, or by one row on the objective.
          The default is `symbolic`.'
        schema:
          $ref: '#/components/schemas/BoundingOption'
      - name: cuts
        in: query
        required: false
        description: A deep cut lies on the violated row itself, and so removes more. The default is `central`.
        schema:
          $ref: '#/components/schemas/CutsOption'
      - name: step
        in: query
        required: false
        description: '`fixed` is the theorem''s α = 1/4, which takes thousands of steps; `line_search` minimizes the potential.
          The default is `line_search`.'
        schema:
          $ref: '#/components/schemas/StepOption'
      - name: epsilon
        in: query
        required: false
        description: An approximation scheme's ε. Left out, it is the scheme's default, or the next larger one that is workable.
        schema:
          maximum: 1
          minimum: 1.0e-09
          type: number
      - name: derandomize
        in: query
        required: false
        description: Set each variable by conditional expectations, so that the guarantee holds on every run. The default
          is `false`.
        schema:
          type: boolean
      responses:
        '200':
          description: It would be accepted.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Validation'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '413':
          $ref: '#/components/responses/Error413'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
      requestBody:
        required: true
        description: JSON, or a file, plain or compressed. The format is recognised whatever `Content-Type` says.
        content:
          application/json:
            schema:
              anyOf:
              - $ref: '#/components/schemas/Submission'
              - $ref: '#/components/schemas/WhatIf'
            example:
              problem:
                sense: max
                c:
                - 13
                - 23
                A:
                - - 5
                  - 15
                - - 4
                  - 4
                - - 35
                  - 20
                row_upper:
                - 480
                - 160
                - 1190
              options:
                time_limit: 10
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/Upload'
  /v1/jobs/{id}:
    get:
      tags:
      - jobs
      operationId: getJob
      summary: The job, with its result or its best answer so far.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: wait
        in: query
        required: false
        description: Hold the request up to this many seconds, and answer as soon as the job ends. The default is `0`.
        schema:
          maximum: 60
          minimum: 0
          type: number
      responses:
        '200':
          description: The job.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '413':
          $ref: '#/components/responses/Error413'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      tags:
      - jobs
      operationId: deleteJob
      summary: Cancel the job, and remove all of it.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '204':
          description: Removed.
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '413':
          $ref: '#/components/responses/Error413'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /v1/jobs/{id}/cancel:
    post:
      tags:
      - jobs
      operationId: cancelJob
      summary: Stop the job, and keep its best solution.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: wait
        in: query
        required: false
        description: How long to wait for a running job to stop, in seconds. The default is `5`.
        schema:
          maximum: 60
          minimum: 0
          type: number
      responses:
        '200':
          description: The job has ended.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '202':
          description: The job is still stopping.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '413':
          $ref: '#/components/responses/Error413'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /v1/jobs/{id}/trace:
    get:
      tags:
      - jobs
      operationId: getTrace
      summary: The job's trace.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: after
        in: query
        required: false
        description: Start after the event with this `seq`. The default is `0`.
        schema:
          maximum: 9007199254740992
          minimum: 0
          type: integer
      - name: limit
        in: query
        required: false
        schema:
          maximum: 10000
          minimum: 1
          type: integer
        description: The default is `1000`.
      responses:
        '200':
          description: One page.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Trace'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '413':
          $ref: '#/components/responses/Error413'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /v1/jobs/{id}/events:
    get:
      tags:
      - jobs
      operationId: streamEvents
      summary: The trace, live, as server-sent events.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: after
        in: query
        required: false
        description: Start after the event with this `seq`. The default is `0`.
        schema:
          maximum: 9007199254740992
          minimum: 0
          type: integer
      responses:
        '200':
          description: Each event under its `seq`, then one named `job`. Honours `Last-Event-ID`.
          content:
            text/event-stream:
              schema:
                type: object
                properties:
                  id:
                    type: string
                  event:
                    type: string
                  data:
                    type: string
                required:
                - data
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '413':
          $ref: '#/components/responses/Error413'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /v1/jobs/{id}/problem:
    get:
      tags:
      - jobs
      operationId: getProblem
      summary: The problem as it was understood.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: format
        in: query
        required: false
        schema:
          $ref: '#/components/schemas/ProblemFormat'
        description: The default is `json`.
      - name: dual
        in: query
        required: false
        description: Give the LP's dual. Its variables are named after the rows, and its rows after the variables. The default
          is `false`.
        schema:
          type: boolean
      responses:
        '200':
          description: The problem.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Problem'
            text/plain:
              schema:
                type: string
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '413':
          $ref: '#/components/responses/Error413'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /v1/jobs/{id}/solution:
    get:
      tags:
      - jobs
      operationId: getSolution
      summary: The solution as a file.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: format
        in: query
        required: false
        schema:
          $ref: '#/components/schemas/SolutionFormat'
        description: The default is `csv`.
      - name: table
        in: query
        required: false
        description: 'For `csv`, which holds one table: `variables`, `constraints` or `summary`, or a field of a classic problem''s

          solution. Left out, it is the first.'
        schema:
          type: string
      responses:
        '200':
          description: The file.
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
            text/plain:
              schema:
                type: string
                format: binary
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '413':
          $ref: '#/components/responses/Error413'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /v1/jobs/{id}/certificate:
    get:
      tags:
      - jobs
      operationId: getCertificate
      summary: The evidence, for farkas verify.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: format
        in: query
        required: false
        schema:
          enum:
          - json
          - vipr
          type: string
        description: The default is `json`.
      responses:
        '200':
          description: The certificate.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Certificate'
            text/plain:
              schema:
                type: string
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '413':
          $ref: '#/components/responses/Error413'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /v1/algorithms:
    get:
      tags:
      - service
      operationId: listAlgorithms
      summary: Each problem type's algorithms.
      parameters: []
      responses:
        '200':
          description: The catalogue.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Catalogue'
        '422':
          $ref: '#/components/responses/Error422'
      security: []
  /v1/webhook-secret:
    get:
      tags:
      - service
      operationId: getWebhookSecret
      summary: What signs the caller's webhooks.
      parameters: []
      responses:
        '200':
          description: The secret.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookSecret'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /v1/usage:
    get:
      tags:
      - service
      operationId: getUsage
      summary: What the caller has stored.
      parameters: []
      responses:
        '200':
          description: The usage.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Usage'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '414':
          $ref: '#/components/responses/Error414'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /metrics:
    get:
      tags:
      - service
      operationId: getMetrics
      summary: The whole service's metrics.
      parameters: []
      responses:
        '200':
          description: In Prometheus' text format.
          content:
            text/plain:
              schema:
                type: string
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '429':
          $ref: '#/components/responses/Error429'
  /healthz:
    get:
      tags:
      - service
      operationId: getHealth
      summary: Whether the API is alive.
      parameters: []
      responses:
        '200':
          description: It is.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
      security: []
  /readyz:
    get:
      tags:
      - service
      operationId: getReadiness
      summary: Whether the store answers and a worker is warm.
      parameters: []
      responses:
        '200':
          description: Both.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '503':
          $ref: '#/components/responses/Error503'
      security: []
  /v1/mathopt:solveMathOptModel:
    post:
      tags:
      - compatibility
      operationId: solveMathOptModel
      summary: Solve for OR-Tools' `remote_http_solve`.
      parameters:
      - name: X-Server-Timeout
        in: header
        required: false
        description: Seconds within which to answer.
        schema:
          type: number
          exclusiveMinimum: 0
      - name: X-Goog-Api-Key
        in: header
        required: false
        description: The API key, in place of `Authorization`.
        schema:
          type: string
      responses:
        '200':
          description: A `SolveMathOptModelResponse`.
          content:
            application/json:
              schema:
                type: object
                required:
                - result
        default:
          description: Its `code` and `message`.
          content:
            application/json:
              schema:
                type: object
                required:
                - error
      requestBody:
        required: true
        description: A `SolveMathOptModelRequest`.
        content:
          application/json:
            schema:
              type: object
            example:
              model: {}
  /cuopt/request:
    post:
      tags:
      - compatibility
      operationId: cuoptSubmit
      summary: Submit cuOpt's `LPData`, or a list of them.
      parameters:
      - name: validation_only
        in: query
        required: false
        schema:
          type: boolean
        description: The default is `false`.
      - name: warmstartId
        in: query
        required: false
        description: An earlier job to start from.
        schema:
          type: string
      - name: incumbent_solutions
        in: query
        required: false
        schema:
          type: boolean
        description: The default is `false`.
      - name: solver_logs
        in: query
        required: false
        schema:
          type: boolean
        description: The default is `false`.
      - name: cache
        in: query
        required: false
        description: Refused, as is `reqId`. The default is `false`.
        schema:
          type: boolean
      - name: reqId
        in: query
        required: false
        schema:
          type: string
      responses:
        '200':
          description: As cuOpt's server has it, in JSON or in MessagePack, by `Accept`.
        default:
          description: Its `error`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
  /cuopt/request/{id}:
    get:
      tags:
      - compatibility
      operationId: cuoptGetStatus
      summary: The job's state.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: As cuOpt's server has it, in JSON or in MessagePack, by `Accept`.
        default:
          description: Its `error`.
    delete:
      tags:
      - compatibility
      operationId: cuoptCancel
      summary: Stop the job.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: As cuOpt's server has it, in JSON or in MessagePack, by `Accept`.
        default:
          description: Its `error`.
  /cuopt/solution/{id}:
    get:
      tags:
      - compatibility
      operationId: cuoptGetSolution
      summary: The answer, or only the `reqId` until there is one.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: As cuOpt's server has it, in JSON or in MessagePack, by `Accept`.
        default:
          description: Its `error`.
    delete:
      tags:
      - compatibility
      operationId: cuoptDeleteSolution
      summary: Remove the job.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: As cuOpt's server has it, in JSON or in MessagePack, by `Accept`.
        default:
          description: Its `error`.
  /cuopt/solution/{id}/incumbents:
    get:
      tags:
      - compatibility
      operationId: cuoptGetIncumbents
      summary: The best solution, if it is new.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: As cuOpt's server has it, in JSON or in MessagePack, by `Accept`.
        default:
          description: Its `error`.
  /cuopt/log/{id}:
    get:
      tags:
      - compatibility
      operationId: cuoptGetLog
      summary: The trace, as lines of text.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: frombyte
        in: query
        required: false
        schema:
          maximum: 9007199254740992
          minimum: 0
          type: integer
        description: The default is `0`.
      responses:
        '200':
          description: As cuOpt's server has it, in JSON or in MessagePack, by `Accept`.
        default:
          description: Its `error`.
    delete:
      tags:
      - compatibility
      operationId: cuoptDeleteLog
      summary: It has no effect, as the log goes with the job.
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        '200':
          description: As cuOpt's server has it, in JSON or in MessagePack, by `Accept`.
        default:
          description: Its `error`.
components:
  schemas:
    Submission:
      type: object
      properties:
        problem:
          $ref: '#/components/schemas/Problem'
        algorithm:
          $ref: '#/components/schemas/AlgorithmName'
          description: The default is `auto`.
        options:
          $ref: '#/components/schemas/Options'
        name:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: 'null'
          description: What to call the job. Left out, it is the file's name, or the model's.
        labels:
          anyOf:
          - $ref: '#/components/schemas/Labels'
          - type: 'null'
          description: Your own marks, by which the list of jobs can be filtered. A key holds no colon.
      required:
      - problem
      additionalProperties: false
    WhatIf:
      type: object
      properties:
        from:
          type: string
          description: The id of an earlier job, whose problem is changed.
        changes:
          $ref: '#/components/schemas/Changes'
        algorithm:
          $ref: '#/components/schemas/AlgorithmName'
          description: The default is `auto`.
        options:
          $ref: '#/components/schemas/Options'
        name:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: 'null'
          description: What to call the job. Left out, it is the file's name, or the model's.
        labels:
          anyOf:
          - $ref: '#/components/schemas/Labels'
          - type: 'null'
          description: Your own marks, by which the list of jobs can be filtered. A key holds no colon.
      required:
      - from
      additionalProperties: false
    Batch:
      type: object
      properties:
        problems:
          type: array
          items:
            $ref: '#/components/schemas/Problem'
          minItems: 1
          maxItems: 100000
        algorithm:
          $ref: '#/components/schemas/AlgorithmName'
          description: The default is `auto`.
        options:
          $ref: '#/components/schemas/Options'
        name:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: 'null'
          description: What to call the job. Left out, it is the file's name, or the model's.
        labels:
          anyOf:
          - $ref: '#/components/schemas/Labels'
          - type: 'null'
          description: Your own marks, by which the list of jobs can be filtered. A key holds no colon.
      required:
      - problems
      additionalProperties: false
    Scenarios:
      type: object
      properties:
        from:
          type: string
          description: The id of an earlier job, whose problem is changed.
        scenarios:
          type: array
          items:
            $ref: '#/components/schemas/Changes'
          minItems: 1
          maxItems: 100000
        algorithm:
          $ref: '#/components/schemas/AlgorithmName'
          description: The default is `auto`.
        options:
          $ref: '#/components/schemas/Options'
        name:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: 'null'
          description: What to call the job. Left out, it is the file's name, or the model's.
        labels:
          anyOf:
          - $ref: '#/components/schemas/Labels'
          - type: 'null'
          description: Your own marks, by which the list of jobs can be filtered. A key holds no colon.
      required:
      - from
      - scenarios
      additionalProperties: false
    Upload:
      type: object
      properties:
        file:
          type: string
          format: binary
      required:
      - file
    Problem:
      anyOf:
      - $ref: '#/components/schemas/ProgramByName'
      - $ref: '#/components/schemas/ProgramAsArrays'
      - $ref: '#/components/schemas/ProgramForScipy'
      - $ref: '#/components/schemas/SetCoverForm'
      - $ref: '#/components/schemas/VertexCoverForm'
      - $ref: '#/components/schemas/IndependentSetForm'
      - $ref: '#/components/schemas/MatchingForm'
      - $ref: '#/components/schemas/KnapsackForm'
      - $ref: '#/components/schemas/MakespanForm'
      - $ref: '#/components/schemas/TspForm'
      - $ref: '#/components/schemas/BinPackingForm'
      - $ref: '#/components/schemas/MaxSatForm'
      - $ref: '#/components/schemas/FacilityLocationForm'
      - $ref: '#/components/schemas/CongestionRoutingForm'
      - $ref: '#/components/schemas/FeedbackVertexSetForm'
      - $ref: '#/components/schemas/ShortestPathForm'
      - $ref: '#/components/schemas/SteinerForestForm'
      - $ref: '#/components/schemas/MaxFlowForm'
    AlgorithmEntry:
      additionalProperties: false
      properties:
        name:
          type: string
        summary:
          type: string
        guarantee:
          type: string
        size_limit:
          anyOf:
          - additionalProperties:
              type: integer
            type: object
          - type: 'null'
        options:
          additionalProperties:
            additionalProperties: true
            type: object
          description: The JSON Schema of each option that the algorithm honours.
          type: object
      required:
      - name
      - summary
      - guarantee
      - size_limit
      - options
      title: AlgorithmEntry
      type: object
    Alternative:
      additionalProperties: false
      properties:
        objective:
          type: number
        values:
          anyOf:
          - $ref: '#/components/schemas/Values'
          - type: 'null'
        x:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
      required:
      - objective
      title: Alternative
      type: object
    Basis:
      additionalProperties: false
      description: 'Where each variable and each row stands: basic, or held at a bound, or, if it has none, `free` and held
        at 0.'
      properties:
        variables:
          anyOf:
          - additionalProperties:
              $ref: '#/components/schemas/BasisPlace'
            type: object
          - items:
              $ref: '#/components/schemas/BasisPlace'
            type: array
          description: In a start, one that is left out is at its lower bound.
        rows:
          anyOf:
          - additionalProperties:
              $ref: '#/components/schemas/BasisPlace'
            type: object
          - items:
              $ref: '#/components/schemas/BasisPlace'
            type: array
          description: One that is left out is basic.
      required:
      - variables
      - rows
      title: Basis
      type: object
    BinPackingForm:
      additionalProperties: false
      description: Pack items into the fewest bins of one capacity.
      properties:
        type:
          const: bin_packing
          type: string
        capacity:
          description: A number, or a string such as "1/3".
          type:
          - number
          - string
        items:
          anyOf:
          - additionalProperties:
              anyOf:
              - description: A number, or a string such as "1/3".
                type:
                - number
                - string
              - type: object
            type: object
          - items:
              anyOf:
              - description: A number, or a string such as "1/3".
                type:
                - number
                - string
              - type: object
            type: array
          description: Each item's size.
      required:
      - type
      - capacity
      - items
      title: BinPackingForm
      type: object
    BoundEvidence:
      additionalProperties: true
      description: Why a classic problem's bound holds. docs/classic.md lists each kind's other fields.
      properties:
        kind:
          type: string
      required:
      - kind
      title: BoundEvidence
      type: object
    Catalogue:
      additionalProperties: false
      properties:
        problem_types:
          additionalProperties:
            $ref: '#/components/schemas/ProblemType'
          type: object
      required:
      - problem_types
      title: Catalogue
      type: object
    Certificate:
      additionalProperties: true
      description: docs/proofs.md describes the evidence that goes with each status.
      properties:
        format:
          type: string
        version:
          type: integer
        checked:
          $ref: '#/components/schemas/Checked'
        status:
          $ref: '#/components/schemas/Status'
        objective:
          anyOf:
          - type: string
          - type: 'null'
        bound:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - format
      - version
      - checked
      - status
      - objective
      - bound
      title: Certificate
      type: object
    Changes:
      additionalProperties: false
      description: Rows and variables are named, or numbered where the problem has no names. A list replaces the old one.
      properties:
        objectives:
          anyOf:
          - items:
              $ref: '#/components/schemas/RankedObjective'
            type: array
          - type: 'null'
          description: Several, in place of the one objective.
        sos:
          anyOf:
          - items:
              $ref: '#/components/schemas/OrderedSet'
            type: array
          - type: 'null'
        functions:
          anyOf:
          - items:
              $ref: '#/components/schemas/FunctionOfVariables'
            type: array
          - type: 'null'
        sense:
          anyOf:
          - description: One of `min`, `max`, or another usual spelling.
            pattern: ^(min|MIN|Min|minimize|MINIMIZE|Minimize|minimise|MINIMISE|Minimise|max|MAX|Max|maximize|MAXIMIZE|Maximize|maximise|MAXIMISE|Maximise)$
            type: string
          - type: 'null'
        objective:
          additionalProperties:
            description: A number; null is 0.
            type:
            - number
            - string
            - 'null'
          type: object
        offset:
          anyOf:
          - description: A number, or a string such as "1/3".
            type:
            - number
            - string
          - type: 'null'
        variables:
          additionalProperties:
            anyOf:
            - $ref: '#/components/schemas/Variable'
            - type: 'null'
          propertyNames:
            minLength: 1
          type: object
        constraints:
          additionalProperties:
            anyOf:
            - $ref: '#/components/schemas/ConstraintChange'
            - type: 'null'
          propertyNames:
            minLength: 1
          type: object
      title: Changes
      type: object
    Condition:
      additionalProperties: false
      description: The row holds only where this binary variable has this value.
      properties:
        variable:
          type:
          - string
          - integer
        equals:
          enum:
          - 0
          - 1
          type: integer
          description: The default is `1`.
      required:
      - variable
      title: Condition
      type: object
    CongestionRoutingForm:
      additionalProperties: false
      description: Give each pair one path, so that the busiest edge carries the fewest.
      properties:
        edges:
          description: Each is `[from, to]`.
          items:
            anyOf:
            - items:
                type:
                - string
                - number
              maxItems: 2
              minItems: 2
              type: array
            - minProperties: 2
              type: object
          type: array
        vertices:
          anyOf:
          - items:
              type:
              - string
              - integer
            type: array
          - type: 'null'
          description: All of them, so that a typo is caught and a vertex may have no edge.
        type:
          const: congestion_routing
          type: string
        pairs:
          items:
            anyOf:
            - items:
                type:
                - string
                - number
              maxItems: 2
              minItems: 2
              type: array
            - minProperties: 2
              type: object
          type: array
        directed:
          type: boolean
          description: The default is `false`.
      required:
      - edges
      - type
      - pairs
      title: CongestionRoutingForm
      type: object
    Constraint:
      additionalProperties: false
      description: A row takes `lower`, `upper` or both; or `equal`; or `sense` and `rhs`.
      properties:
        name:
          anyOf:
          - minLength: 1
            type: string
          - type: 'null'
          description: Left out, it is c1, c2, … by position.
        terms:
          $ref: '#/components/schemas/Terms'
        lower:
          description: A number; null is no bound.
          type:
          - number
          - string
          - 'null'
        upper:
          description: A number; null is no bound.
          type:
          - number
          - string
          - 'null'
        equal:
          anyOf:
          - description: A number, or a string such as "1/3".
            type:
            - number
            - string
          - type: 'null'
        sense:
          anyOf:
          - description: One of `<=`, `>=`, `=`, or another usual spelling.
            pattern: ^(<=|<|≤|le|LE|Le|leq|LEQ|Leq|l|L|>=|>|≥|ge|GE|Ge|geq|GEQ|Geq|g|G|=|==|eq|EQ|Eq|e|E)$
            type: string
          - type: 'null'
        rhs:
          anyOf:
          - description: A number, or a string such as "1/3".
            type:
            - number
            - string
          - type: 'null'
        if:
          anyOf:
          - $ref: '#/components/schemas/Condition'
          - type: 'null'
        penalty:
          description: What `repair` pays for each unit that this gives; null forbids it. The default is `1`.
          type:
          - number
          - string
          - 'null'
      required:
      - terms
      title: Constraint
      type: object
    ConstraintChange:
      additionalProperties: false
      description: '`rhs` by itself moves the one bound that the row has, or both of an equality. `"if": null` lifts an indicator.'
      properties:
        terms:
          additionalProperties:
            description: A number; null is 0.
            type:
            - number
            - string
            - 'null'
          type: object
        lower:
          description: A number; null is no bound.
          type:
          - number
          - string
          - 'null'
        upper:
          description: A number; null is no bound.
          type:
          - number
          - string
          - 'null'
        equal:
          anyOf:
          - description: A number, or a string such as "1/3".
            type:
            - number
            - string
          - type: 'null'
        sense:
          anyOf:
          - description: One of `<=`, `>=`, `=`, or another usual spelling.
            pattern: ^(<=|<|≤|le|LE|Le|leq|LEQ|Leq|l|L|>=|>|≥|ge|GE|Ge|geq|GEQ|Geq|g|G|=|==|eq|EQ|Eq|e|E)$
            type: string
          - type: 'null'
        rhs:
          anyOf:
          - description: A number, or a string such as "1/3".
            type:
            - number
            - string
          - type: 'null'
        if:
          anyOf:
          - $ref: '#/components/schemas/Condition'
          - type: 'null'
        penalty:
          description: What `repair` pays for each unit that this gives; null forbids it. The default is `1`.
          type:
          - number
          - string
          - 'null'
      title: ConstraintChange
      type: object
    Construct:
      additionalProperties: false
      properties:
        kind:
          enum:
          - sos
          - indicator
          - function
          type: string
        name:
          type: string
      required:
      - kind
      - name
      title: Construct
      type: object
    CsrMatrix:
      additionalProperties: false
      description: 'Compressed sparse rows: row i holds the entries from indptr[i] up to indptr[i + 1].'
      properties:
        indptr:
          items:
            minimum: 0
            type: integer
          type: array
        indices:
          items:
            minimum: 0
            type: integer
          type: array
        data:
          items:
            description: A number, or a string such as "1/3".
            type:
            - number
            - string
          type: array
      required:
      - indptr
      - indices
      - data
      title: CsrMatrix
      type: object
    Culprit:
      additionalProperties: false
      description: What makes a classic problem impossible.
      properties:
        detail:
          type: string
        names:
          description: Of the elements, items, customers, pairs or clauses at fault; at most 1,000.
          items: {}
          type: array
      required:
      - detail
      - names
      title: Culprit
      type: object
    Delivery:
      additionalProperties: false
      properties:
        state:
          enum:
          - pending
          - delivered
          - failed
          type: string
        attempts:
          type: integer
      required:
      - state
      - attempts
      title: Delivery
      type: object
    Error:
      additionalProperties: false
      description: RFC 9457.
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
        detail:
          description: The cause, and the cure.
          type: string
        errors:
          items:
            $ref: '#/components/schemas/Place'
          type: array
      required:
      - type
      - title
      - status
      - detail
      - errors
      title: Error
      type: object
    Event:
      additionalProperties: true
      description: Its other fields depend on its kind; docs/algorithms.md lists them.
      properties:
        seq:
          type: integer
        kind:
          type: string
      required:
      - seq
      - kind
      title: Event
      type: object
    Evidence:
      additionalProperties: false
      description: Why there is no optimum.
      properties:
        farkas:
          anyOf:
          - $ref: '#/components/schemas/Vector'
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: 'Multipliers whose sum of rows no point within the variables'' bounds can meet. A positive one takes
            the row''s

            lower bound, and a negative one its upper.'
        crossed_bounds:
          anyOf:
          - type: string
          - type: 'null'
          description: A variable or row whose own bounds admit no value.
        point:
          anyOf:
          - $ref: '#/components/schemas/Vector'
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: A feasible point of an unbounded problem.
        ray:
          anyOf:
          - $ref: '#/components/schemas/Vector'
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: A direction from that point in which the objective improves without end.
        culprit:
          anyOf:
          - $ref: '#/components/schemas/Culprit'
          - type: 'null'
      title: Evidence
      type: object
    Exact:
      additionalProperties: false
      description: The numbers of the result as fractions, such as "-406659/875".
      properties:
        objective:
          anyOf:
          - type: string
          - type: 'null'
        objectives:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
        values:
          anyOf:
          - $ref: '#/components/schemas/Texts'
          - type: 'null'
        x:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
        bound:
          anyOf:
          - type: string
          - type: 'null'
        solution:
          anyOf:
          - additionalProperties: true
            type: object
          - type: 'null'
          description: 'Of a maximum flow: its `flows`.'
        solutions:
          anyOf:
          - items:
              $ref: '#/components/schemas/ExactPoint'
            type: array
          - type: 'null'
        repair:
          anyOf:
          - $ref: '#/components/schemas/ExactRepair'
          - type: 'null'
        duals:
          anyOf:
          - $ref: '#/components/schemas/Texts'
          - items:
              type: string
            type: array
          - type: 'null'
        reduced_costs:
          anyOf:
          - $ref: '#/components/schemas/Texts'
          - items:
              type: string
            type: array
          - type: 'null'
        farkas:
          anyOf:
          - $ref: '#/components/schemas/Texts'
          - items:
              type: string
            type: array
          - type: 'null'
        point:
          anyOf:
          - $ref: '#/components/schemas/Texts'
          - items:
              type: string
            type: array
          - type: 'null'
        ray:
          anyOf:
          - $ref: '#/components/schemas/Texts'
          - items:
              type: string
            type: array
          - type: 'null'
      required:
      - objective
      - bound
      title: Exact
      type: object
    ExactPoint:
      additionalProperties: false
      properties:
        objective:
          anyOf:
          - type: string
          - type: 'null'
        objectives:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
        values:
          anyOf:
          - $ref: '#/components/schemas/Texts'
          - type: 'null'
        x:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
      required:
      - objective
      title: ExactPoint
      type: object
    ExactRepair:
      additionalProperties: false
      properties:
        objective:
          anyOf:
          - type: string
          - type: 'null'
        objectives:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
        values:
          anyOf:
          - $ref: '#/components/schemas/Texts'
          - type: 'null'
        x:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
        total:
          type: string
        by:
          description: In the order of the changes.
          items:
            type: string
          type: array
      required:
      - objective
      - total
      - by
      title: ExactRepair
      type: object
    Explanation:
      additionalProperties: false
      description: Rows, bounds, integrality and logic that cannot all hold.
      properties:
        rows:
          items:
            $ref: '#/components/schemas/Member'
          type: array
        bounds:
          items:
            $ref: '#/components/schemas/Member'
          type: array
        integers:
          description: Variables whose integrality is part of the conflict. Empty unless the relaxation is feasible.
          items:
            type: string
          type: array
        logic:
          anyOf:
          - items:
              $ref: '#/components/schemas/Construct'
            type: array
          - type: 'null'
          description: Their variables are binary where they need to be.
        irreducible:
          description: Whether dropping any one member was shown to make the rest feasible.
          type: boolean
      required:
      - rows
      - bounds
      - integers
      - irreducible
      title: Explanation
      type: object
    FacilityLocationForm:
      additionalProperties: false
      description: Open facilities and serve each customer from one, at the least cost of opening and serving.
      properties:
        type:
          const: facility_location
          type: string
        facilities:
          anyOf:
          - additionalProperties:
              anyOf:
              - description: A number, or a string such as "1/3".
                type:
                - number
                - string
              - type: object
            type: object
          - items:
              anyOf:
              - description: A number, or a string such as "1/3".
                type:
                - number
                - string
              - type: object
            type: array
          description: Each one's cost of opening.
        customers:
          anyOf:
          - additionalProperties:
              anyOf:
              - anyOf:
                - $ref: '#/components/schemas/Terms'
                - items:
                    type:
                    - number
                    - string
                    - 'null'
                  type: array
              - type: object
            type: object
          - items:
              anyOf:
              - anyOf:
                - $ref: '#/components/schemas/Terms'
                - items:
                    type:
                    - number
                    - string
                    - 'null'
                  type: array
              - type: object
            type: array
          description: 'Each one''s cost of being served: by the facility''s name, or as a list in the facilities'' order.
            A facility that

            is left out, or null, cannot serve that customer.'
      required:
      - type
      - facilities
      - customers
      title: FacilityLocationForm
      type: object
    FeedbackVertexSetForm:
      additionalProperties: false
      description: Remove vertices of least total weight from an undirected graph, so that no cycle remains.
      properties:
        edges:
          items:
            anyOf:
            - items:
                type:
                - string
                - number
              maxItems: 2
              minItems: 2
              type: array
            - minProperties: 2
              type: object
          type: array
        vertices:
          anyOf:
          - anyOf:
            - additionalProperties:
                anyOf:
                - description: A number, or a string such as "1/3".
                  type:
                  - number
                  - string
                - type: object
              type: object
            - items:
                anyOf:
                - description: A number, or a string such as "1/3".
                  type:
                  - number
                  - string
                - type: object
              type: array
          - items:
              type:
              - string
              - integer
            type: array
          - type: 'null'
          description: All of them, each with its weight, or as a list of names. Left out, every weight is 1.
        type:
          const: feedback_vertex_set
          type: string
      required:
      - edges
      - type
      title: FeedbackVertexSetForm
      type: object
    FunctionOfVariables:
      additionalProperties: false
      description: '`variable` equals a function of the variables `of`, and keeps its own bounds.'
      properties:
        name:
          anyOf:
          - minLength: 1
            type: string
          - type: 'null'
        variable:
          type:
          - string
          - integer
        kind:
          enum:
          - max
          - min
          - abs
          - and
          - or
          - piecewise
          type: string
        of:
          items:
            type:
            - string
            - integer
          type: array
        constant:
          anyOf:
          - description: A number, or a string such as "1/3".
            type:
            - number
            - string
          - type: 'null'
          description: One more argument of `max` or `min`.
        points:
          description: The corners of a piecewise-linear function, from left to right. Its argument lies between the first
            and last.
          items:
            items:
              description: A number, or a string such as "1/3".
              type:
              - number
              - string
            maxItems: 2
            minItems: 2
            type: array
          type: array
        slopes:
          anyOf:
          - items:
              anyOf:
              - description: A number, or a string such as "1/3".
                type:
                - number
                - string
              - type: 'null'
            maxItems: 2
            minItems: 2
            type: array
          - type: 'null'
          description: With a slope before the first point, or after the last, the function goes on that way.
        jumps:
          description: Allow two points above each other. There the variable takes either value. The default is `false`.
          type: boolean
      required:
      - variable
      - kind
      - of
      title: FunctionOfVariables
      type: object
    Guarantee:
      additionalProperties: false
      description: objective ≤ ratio·OPT + additive when minimizing, and objective ≥ ratio·OPT when maximizing.
      properties:
        ratio:
          type: number
        additive:
          type: number
        kind:
          enum:
          - worst_case
          - expected
          - high_probability
          type: string
        holds:
          description: False where the instance breaks an assumption of the theorem. A warning then shows how.
          type: boolean
      required:
      - ratio
      - additive
      - kind
      - holds
      title: Guarantee
      type: object
    Health:
      additionalProperties: false
      properties:
        status:
          const: ok
          type: string
        workers:
          anyOf:
          - type: integer
          - type: 'null'
          description: Warm workers.
      required:
      - status
      title: Health
      type: object
    IndependentSetForm:
      additionalProperties: false
      description: Choose vertices of greatest total weight, no two of them joined by an edge.
      properties:
        edges:
          items:
            anyOf:
            - items:
                type:
                - string
                - number
              maxItems: 2
              minItems: 2
              type: array
            - minProperties: 2
              type: object
          type: array
        vertices:
          anyOf:
          - anyOf:
            - additionalProperties:
                anyOf:
                - description: A number, or a string such as "1/3".
                  type:
                  - number
                  - string
                - type: object
              type: object
            - items:
                anyOf:
                - description: A number, or a string such as "1/3".
                  type:
                  - number
                  - string
                - type: object
              type: array
          - items:
              type:
              - string
              - integer
            type: array
          - type: 'null'
          description: All of them, each with its weight, or as a list of names. Left out, every weight is 1.
        type:
          const: independent_set
          type: string
      required:
      - edges
      - type
      title: IndependentSetForm
      type: object
    Interval:
      additionalProperties: false
      description: null is no end.
      properties:
        lower:
          anyOf:
          - type: number
          - type: 'null'
        upper:
          anyOf:
          - type: number
          - type: 'null'
      required:
      - lower
      - upper
      title: Interval
      type: object
    Job:
      additionalProperties: false
      properties:
        id:
          type: string
        name:
          anyOf:
          - type: string
          - type: 'null'
        labels:
          $ref: '#/components/schemas/Texts'
        state:
          $ref: '#/components/schemas/State'
          description: An infeasible model or a limit is `done`; `failed` means that the service could not run the job.
        type:
          description: The problem's type, or `batch`.
          type: string
        algorithm:
          description: As it was asked for.
          type: string
        options:
          additionalProperties: true
          type: object
        attempts:
          type: integer
        error:
          anyOf:
          - type: string
          - type: 'null'
          description: Why the job failed.
        created_at:
          format: date-time
          type: string
        started_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        ended_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        expires_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When the job will be removed. A job that has not ended does not expire.
        webhook:
          anyOf:
          - $ref: '#/components/schemas/Delivery'
          - type: 'null'
        result:
          anyOf:
          - $ref: '#/components/schemas/Result'
          - type: 'null'
          description: While the job runs, the best answer so far, if there is one.
        results:
          anyOf:
          - items:
              anyOf:
              - $ref: '#/components/schemas/Result'
              - $ref: '#/components/schemas/Unsolved'
            type: array
          - type: 'null'
          description: Of a batch that has ended, in the order of its problems.
      required:
      - id
      - name
      - labels
      - state
      - type
      - algorithm
      - options
      - attempts
      - error
      - created_at
      - started_at
      - ended_at
      - expires_at
      - result
      title: Job
      type: object
    JobPage:
      additionalProperties: false
      properties:
        jobs:
          items:
            $ref: '#/components/schemas/ListedJob'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
          description: The `cursor` of the next page; null on the last. With a filter, a page before the last may be short.
      required:
      - jobs
      - next
      title: JobPage
      type: object
    KnapsackForm:
      additionalProperties: false
      description: Choose items of greatest total profit whose weights fit into the capacity.
      properties:
        type:
          const: knapsack
          type: string
        capacity:
          description: A number, or a string such as "1/3".
          type:
          - number
          - string
        items:
          anyOf:
          - additionalProperties:
              anyOf:
              - additionalProperties: false
                properties:
                  profit:
                    description: A number, or a string such as "1/3".
                    type:
                    - number
                    - string
                  weight:
                    description: A number, or a string such as "1/3".
                    type:
                    - number
                    - string
                type: object
              - type: object
            type: object
          - items:
              anyOf:
              - additionalProperties: false
                properties:
                  profit:
                    description: A number, or a string such as "1/3".
                    type:
                    - number
                    - string
                  weight:
                    description: A number, or a string such as "1/3".
                    type:
                    - number
                    - string
                type: object
              - type: object
            type: array
      required:
      - type
      - capacity
      - items
      title: KnapsackForm
      type: object
    ListedJob:
      additionalProperties: false
      properties:
        id:
          type: string
        name:
          anyOf:
          - type: string
          - type: 'null'
        labels:
          $ref: '#/components/schemas/Texts'
        state:
          $ref: '#/components/schemas/State'
          description: An infeasible model or a limit is `done`; `failed` means that the service could not run the job.
        type:
          description: The problem's type, or `batch`.
          type: string
        algorithm:
          description: As it was asked for.
          type: string
        options:
          additionalProperties: true
          type: object
        attempts:
          type: integer
        error:
          anyOf:
          - type: string
          - type: 'null'
          description: Why the job failed.
        created_at:
          format: date-time
          type: string
        started_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        ended_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        expires_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          description: When the job will be removed. A job that has not ended does not expire.
        webhook:
          anyOf:
          - $ref: '#/components/schemas/Delivery'
          - type: 'null'
        result:
          anyOf:
          - $ref: '#/components/schemas/Summary'
          - type: 'null'
      required:
      - id
      - name
      - labels
      - state
      - type
      - algorithm
      - options
      - attempts
      - error
      - created_at
      - started_at
      - ended_at
      - expires_at
      - result
      title: ListedJob
      type: object
    Loosening:
      additionalProperties: false
      properties:
        kind:
          enum:
          - row
          - variable
          type: string
        name:
          type: string
        side:
          enum:
          - lower
          - upper
          type: string
        by:
          description: A lower bound falls by this much, and an upper one rises.
          type: number
      required:
      - kind
      - name
      - side
      - by
      title: Loosening
      type: object
    MakespanForm:
      additionalProperties: false
      description: Give jobs to identical machines, so that the last one finishes as early as it can.
      properties:
        type:
          const: makespan
          type: string
        machines:
          anyOf:
          - maximum: 1000000
            minimum: 1
            type: integer
          - items:
              type:
              - string
              - integer
            type: array
          description: How many, or their names.
        jobs:
          anyOf:
          - additionalProperties:
              anyOf:
              - description: A number, or a string such as "1/3".
                type:
                - number
                - string
              - type: object
            type: object
          - items:
              anyOf:
              - description: A number, or a string such as "1/3".
                type:
                - number
                - string
              - type: object
            type: array
          description: Each job's time.
      required:
      - type
      - machines
      - jobs
      title: MakespanForm
      type: object
    MatchingForm:
      additionalProperties: false
      description: Choose edges of greatest total weight, no two of which share a vertex.
      properties:
        edges:
          description: Each is `[a, b, weight]`, or `[a, b]` where every weight is 1.
          items:
            anyOf:
            - items:
                type:
                - string
                - number
              maxItems: 3
              minItems: 2
              type: array
            - minProperties: 2
              type: object
          type: array
        vertices:
          anyOf:
          - items:
              type:
              - string
              - integer
            type: array
          - type: 'null'
          description: All of them, so that a typo is caught and a vertex may have no edge.
        type:
          const: matching
          type: string
      required:
      - edges
      - type
      title: MatchingForm
      type: object
    MaxFlowForm:
      additionalProperties: false
      description: Send the most from the source to the sink within the edges' capacities, and find a minimum cut.
      properties:
        edges:
          description: Each is `[from, to, capacity]`, or `[from, to]` where every capacity is 1.
          items:
            anyOf:
            - items:
                type:
                - string
                - number
              maxItems: 3
              minItems: 2
              type: array
            - minProperties: 2
              type: object
          type: array
        vertices:
          anyOf:
          - items:
              type:
              - string
              - integer
            type: array
          - type: 'null'
          description: All of them, so that a typo is caught and a vertex may have no edge.
        type:
          const: max_flow
          type: string
        source:
          type:
          - string
          - integer
        sink:
          type:
          - string
          - integer
        directed:
          type: boolean
          description: The default is `true`.
      required:
      - edges
      - type
      - source
      - sink
      title: MaxFlowForm
      type: object
    MaxSatForm:
      additionalProperties: false
      description: Set variables true or false, so that the hard clauses hold and the satisfied ones weigh most.
      properties:
        type:
          const: max_sat
          type: string
        clauses:
          anyOf:
          - additionalProperties:
              anyOf:
              - anyOf:
                - items:
                    type:
                    - string
                    - integer
                  type: array
                - additionalProperties: false
                  properties:
                    literals:
                      items:
                        type:
                        - string
                        - integer
                      type: array
                    weight:
                      description: A number, or a string such as "1/3".
                      type:
                      - number
                      - string
                    hard:
                      type: boolean
                  type: object
              - type: object
            type: object
          - items:
              anyOf:
              - anyOf:
                - items:
                    type:
                    - string
                    - integer
                  type: array
                - additionalProperties: false
                  properties:
                    literals:
                      items:
                        type:
                        - string
                        - integer
                      type: array
                    weight:
                      description: A number, or a string such as "1/3".
                      type:
                      - number
                      - string
                    hard:
                      type: boolean
                  type: object
              - type: object
            type: array
          description: 'Each is its list of literals, with a weight of 1, or `{"literals", "weight"}`, or `{"literals", "hard":
            true}`.

            A minus sign negates: `"-rain"`, or `-3`.'
        variables:
          anyOf:
          - items:
              type:
              - string
              - integer
            type: array
          - type: 'null'
          description: All of them, so that a typo is caught.
      required:
      - type
      - clauses
      title: MaxSatForm
      type: object
    Member:
      additionalProperties: false
      properties:
        name:
          type: string
        side:
          enum:
          - lower
          - upper
          - semicontinuous
          type: string
      required:
      - name
      - side
      title: Member
      type: object
    NamedVariable:
      additionalProperties: false
      properties:
        lower:
          description: A number; null is no bound. The default is `0`.
          type:
          - number
          - string
          - 'null'
        upper:
          description: A number; null is no bound.
          type:
          - number
          - string
          - 'null'
        integer:
          type: boolean
          description: The default is `false`.
        binary:
          description: An integer within 0 and 1, and within any tighter bound. The default is `false`.
          type: boolean
        semicontinuous:
          description: The variable may also be 0, whatever its bounds. The default is `false`.
          type: boolean
        type:
          anyOf:
          - description: One of `continuous`, `integer`, `binary`, `semicontinuous`, `semiinteger`, or another usual spelling.
            pattern: ^(continuous|CONTINUOUS|Continuous|real|REAL|Real|float|FLOAT|Float|c|C|integer|INTEGER|Integer|int|INT|Int|i|I|binary|BINARY|Binary|bin|BIN|Bin|boolean|BOOLEAN|Boolean|bool|BOOL|Bool|b|B|semicontinuous|SEMICONTINUOUS|Semicontinuous|semi-continuous|SEMI-CONTINUOUS|Semi-continuous|s|S|semiinteger|SEMIINTEGER|Semiinteger|semi-integer|SEMI-INTEGER|Semi-integer|n|N)$
            type: string
          - type: 'null'
          description: In place of the marks.
        penalty:
          description: What `repair` pays for each unit that this gives; null forbids it. The default is `1`.
          type:
          - number
          - string
          - 'null'
        name:
          minLength: 1
          type: string
      required:
      - name
      title: NamedVariable
      type: object
    Options:
      additionalProperties: false
      description: Every algorithm's options. /v1/algorithms says which each one takes.
      properties:
        time_limit:
          description: Seconds of solving. The operator sets the ceiling. The default is `60`.
          exclusiveMinimum: 0
          type: number
        gap:
          description: Relative gap at which a search may stop. The default is `0`.
          minimum: 0
          type: number
        absolute_gap:
          description: Absolute gap at which a search may stop. The default is `0`.
          minimum: 0
          type: number
        trace:
          $ref: '#/components/schemas/TraceOption'
          description: '`progress` records bounds over time, and `steps` every step of the algorithm. The default is `progress`.'
        seed:
          description: The same request and seed give the same answer, unless the clock ended the run. The default is `0`.
          exclusiveMaximum: 2147483648
          minimum: 0
          type: integer
        repeatable:
          description: 'The same status, objective and solution each time. `false` takes the first solution that any engine
            finds:

            sooner, but which of several equally good ones comes back may vary. The default is `true`.'
          type: boolean
        threads:
          anyOf:
          - exclusiveMaximum: 2147483648
            minimum: 1
            type: integer
          - type: 'null'
          description: The most cores, here or on other workers, that the job may use. Left out, it uses those that are idle.
        priority:
          $ref: '#/components/schemas/PriorityOption'
          description: The job's place among the caller's queued jobs. The default is `normal`.
        webhook:
          anyOf:
          - maxLength: 2000
            type: string
          - type: 'null'
          description: A URL to POST to when the job ends. Its host must be on the operator's list.
        exact:
          description: Read every number as written, answer in rationals, and prove the answer. The default is `false`.
          type: boolean
        sensitivity:
          description: For an LP, the range of each cost and right-hand side. The default is `false`.
          type: boolean
        explain:
          description: For an infeasible model, an irreducible set of conflicting rows and bounds. The default is `false`.
          type: boolean
        repair:
          description: 'For an infeasible model, the least loosening of rows and bounds that makes it feasible, and the best
            solution

            after that. The default is `false`.'
          type: boolean
        solutions:
          description: How many of the best solutions of an integer program to give. They differ in their integer variables.
            The default is `1`.
          maximum: 10000
          minimum: 1
          type: integer
        start:
          anyOf:
          - type: string
          - $ref: '#/components/schemas/StartingPoint'
          - type: 'null'
          description: A starting solution or basis, or the id of an earlier job.
        relax:
          description: Drop integrality. The default is `false`.
          type: boolean
        row_output:
          $ref: '#/components/schemas/RowOutputOption'
          description: '`sparse` gives only the rows that fix the answer, keyed by name or position. `auto` is `full` up to

            50,000 rows. The default is `auto`.'
        node_limit:
          anyOf:
          - exclusiveMaximum: 2147483648
            minimum: 0
            type: integer
          - type: 'null'
          description: Stop the search of an integer program after this many nodes.
        confirm:
          description: 'Have an integer verdict proved or confirmed where that is called for or cheap. `false` takes one engine''s

            word. The default is `true`.'
          type: boolean
        iteration_limit:
          anyOf:
          - exclusiveMaximum: 2147483648
            minimum: 0
            type: integer
          - type: 'null'
          description: 'Stop after this many iterations. For an integer program they are the pivots of all the nodes, which
            only

            `branch_and_bound` counts.'
        pivot_rule:
          $ref: '#/components/schemas/PivotRuleOption'
          description: '`dantzig` takes the largest coefficient and can cycle; `lexicographic` does so too, but breaks ties
            in the ratio

            test as a perturbation would; `bland` takes the least index. The default is `lexicographic`.'
        bounding:
          $ref: '#/components/schemas/BoundingOption'
          description: 'How the start is kept finite: by a box whose size is a symbol or a number, or by one row on the objective.
            The default is `symbolic`.'
        cuts:
          $ref: '#/components/schemas/CutsOption'
          description: A deep cut lies on the violated row itself, and so removes more. The default is `central`.
        step:
          $ref: '#/components/schemas/StepOption'
          description: '`fixed` is the theorem''s α = 1/4, which takes thousands of steps; `line_search` minimizes the potential.
            The default is `line_search`.'
        epsilon:
          anyOf:
          - maximum: 1
            minimum: 1.0e-09
            type: number
          - type: 'null'
          description: An approximation scheme's ε. Left out, it is the scheme's default, or the next larger one that is workable.
        derandomize:
          description: Set each variable by conditional expectations, so that the guarantee holds on every run. The default
            is `false`.
          type: boolean
      title: Options
      type: object
    OrderedSet:
      additionalProperties: false
      description: Of a set of type 1, at most one variable is not 0. Of type 2, at most two are, and they are neighbours.
      properties:
        name:
          anyOf:
          - minLength: 1
            type: string
          - type: 'null'
        type:
          enum:
          - 1
          - 2
          type: integer
        weights:
          $ref: '#/components/schemas/Terms'
          description: The variables, with distinct numbers that give their order.
      required:
      - type
      - weights
      title: OrderedSet
      type: object
    Place:
      additionalProperties: false
      properties:
        detail:
          type: string
        pointer:
          anyOf:
          - type: string
          - type: 'null'
          description: A JSON pointer into the body.
        line:
          anyOf:
          - type: integer
          - type: 'null'
          description: A line of the file.
        column:
          anyOf:
          - type: integer
          - type: 'null'
          description: The character of that line, from 1.
        parameter:
          anyOf:
          - type: string
          - type: 'null'
          description: A query parameter or a header.
      required:
      - detail
      title: Place
      type: object
    ProblemType:
      additionalProperties: false
      properties:
        summary:
          type: string
        algorithms:
          items:
            $ref: '#/components/schemas/AlgorithmEntry'
          type: array
      required:
      - summary
      - algorithms
      title: ProblemType
      type: object
    ProgramAsArrays:
      additionalProperties: true
      description: A linear or integer program as arrays. A bound or a mark may be one value for all.
      properties:
        objectives:
          anyOf:
          - items:
              $ref: '#/components/schemas/RankedObjective'
            type: array
          - type: 'null'
          description: Several, in place of the one objective.
        sos:
          anyOf:
          - items:
              $ref: '#/components/schemas/OrderedSet'
            type: array
          - type: 'null'
        functions:
          anyOf:
          - items:
              $ref: '#/components/schemas/FunctionOfVariables'
            type: array
          - type: 'null'
        type:
          anyOf:
          - $ref: '#/components/schemas/LinearType'
          - type: 'null'
          description: Left out, it follows from the integer marks.
        sense:
          description: One of `min`, `max`, or another usual spelling.
          pattern: ^(min|MIN|Min|minimize|MINIMIZE|Minimize|minimise|MINIMISE|Minimise|max|MAX|Max|maximize|MAXIMIZE|Maximize|maximise|MAXIMISE|Maximise)$
          type: string
        c:
          anyOf:
          - items:
              description: A number, or a string such as "1/3".
              type:
              - number
              - string
            type: array
          - type: 'null'
          description: It may be left out beside `objectives`, where another array shows how many variables there are.
        offset:
          description: A number, or a string such as "1/3". The default is `0`.
          type:
          - number
          - string
        A:
          anyOf:
          - items:
              items:
                description: A number, or a string such as "1/3".
                type:
                - number
                - string
              type: array
            type: array
          - $ref: '#/components/schemas/CsrMatrix'
        row_lower:
          anyOf:
          - description: A number; null is no bound.
            type:
            - number
            - string
            - 'null'
          - items:
              description: A number; null is no bound.
              type:
              - number
              - string
              - 'null'
            type: array
        row_upper:
          anyOf:
          - description: A number; null is no bound.
            type:
            - number
            - string
            - 'null'
          - items:
              description: A number; null is no bound.
              type:
              - number
              - string
              - 'null'
            type: array
        row_sense:
          anyOf:
          - items:
              description: One of `<=`, `>=`, `=`, or another usual spelling.
              pattern: ^(<=|<|≤|le|LE|Le|leq|LEQ|Leq|l|L|>=|>|≥|ge|GE|Ge|geq|GEQ|Geq|g|G|=|==|eq|EQ|Eq|e|E)$
              type: string
            type: array
          - type: 'null'
          description: With `rhs`, in place of `row_lower` and `row_upper`.
        rhs:
          anyOf:
          - items:
              description: A number, or a string such as "1/3".
              type:
              - number
              - string
            type: array
          - type: 'null'
        col_lower:
          anyOf:
          - description: A number; null is no bound.
            type:
            - number
            - string
            - 'null'
          - items:
              description: A number; null is no bound.
              type:
              - number
              - string
              - 'null'
            type: array
        col_upper:
          anyOf:
          - description: A number; null is no bound.
            type:
            - number
            - string
            - 'null'
          - items:
              description: A number; null is no bound.
              type:
              - number
              - string
              - 'null'
            type: array
        integer:
          anyOf:
          - type: boolean
          - items:
              type: boolean
            type: array
        semicontinuous:
          anyOf:
          - type: boolean
          - items:
              type: boolean
            type: array
        col_names:
          anyOf:
          - items:
              minLength: 1
              type: string
            type: array
          - type: 'null'
        row_names:
          anyOf:
          - items:
              minLength: 1
              type: string
            type: array
          - type: 'null'
        col_penalty:
          anyOf:
          - description: A number; null is no bound.
            type:
            - number
            - string
            - 'null'
          - items:
              description: A number; null is no bound.
              type:
              - number
              - string
              - 'null'
            type: array
          description: What `repair` pays for each unit that a bound gives; null forbids it.
        row_penalty:
          anyOf:
          - description: A number; null is no bound.
            type:
            - number
            - string
            - 'null'
          - items:
              description: A number; null is no bound.
              type:
              - number
              - string
              - 'null'
            type: array
        constraints:
          description: More rows, after those of A, with their terms by position. An indicator constraint goes here.
          items:
            $ref: '#/components/schemas/Constraint'
          type: array
      required:
      - sense
      title: ProgramAsArrays
      type: object
    ProgramByName:
      additionalProperties: true
      description: A linear or integer program, by name.
      properties:
        objectives:
          anyOf:
          - items:
              $ref: '#/components/schemas/RankedObjective'
            type: array
          - type: 'null'
          description: Several, in place of the one objective.
        sos:
          anyOf:
          - items:
              $ref: '#/components/schemas/OrderedSet'
            type: array
          - type: 'null'
        functions:
          anyOf:
          - items:
              $ref: '#/components/schemas/FunctionOfVariables'
            type: array
          - type: 'null'
        type:
          anyOf:
          - $ref: '#/components/schemas/LinearType'
          - type: 'null'
          description: Left out, it follows from the integer marks.
        sense:
          description: One of `min`, `max`, or another usual spelling.
          pattern: ^(min|MIN|Min|minimize|MINIMIZE|Minimize|minimise|MINIMISE|Minimise|max|MAX|Max|maximize|MAXIMIZE|Maximize|maximise|MAXIMISE|Maximise)$
          type: string
        objective:
          $ref: '#/components/schemas/Terms'
        offset:
          description: A number, or a string such as "1/3". The default is `0`.
          type:
          - number
          - string
        variables:
          anyOf:
          - additionalProperties:
              $ref: '#/components/schemas/Variable'
            propertyNames:
              minLength: 1
            type: object
          - items:
              anyOf:
              - minLength: 1
                type: string
              - $ref: '#/components/schemas/NamedVariable'
            type: array
          - type: 'null'
          description: When given it lists them all, so that a typo is caught.
        constraints:
          items:
            $ref: '#/components/schemas/Constraint'
          type: array
      required:
      - sense
      title: ProgramByName
      type: object
    ProgramForScipy:
      additionalProperties: true
      description: The arguments of SciPy's `linprog` or `milp`. Like them, it minimizes unless `sense` is given.
      properties:
        type:
          anyOf:
          - $ref: '#/components/schemas/LinearType'
          - type: 'null'
        sense:
          description: One of `min`, `max`, or another usual spelling. The default is `min`.
          pattern: ^(min|MIN|Min|minimize|MINIMIZE|Minimize|minimise|MINIMISE|Minimise|max|MAX|Max|maximize|MAXIMIZE|Maximize|maximise|MAXIMISE|Maximise)$
          type: string
        c:
          items:
            description: A number, or a string such as "1/3".
            type:
            - number
            - string
          type: array
        A_ub:
          items:
            items:
              description: A number, or a string such as "1/3".
              type:
              - number
              - string
            type: array
          type:
          - array
          - 'null'
        b_ub:
          anyOf:
          - description: A number; null is no bound.
            type:
            - number
            - string
            - 'null'
          - items:
              description: A number; null is no bound.
              type:
              - number
              - string
              - 'null'
            type: array
        A_eq:
          items:
            items:
              description: A number, or a string such as "1/3".
              type:
              - number
              - string
            type: array
          type:
          - array
          - 'null'
        b_eq:
          anyOf:
          - description: A number; null is no bound.
            type:
            - number
            - string
            - 'null'
          - items:
              description: A number; null is no bound.
              type:
              - number
              - string
              - 'null'
            type: array
        constraints:
          description: 'For `milp`: `{"A", "lb", "ub"}` or `[A, lb, ub]`, or a list of those.'
          items: {}
          type:
          - array
          - object
          - 'null'
        bounds:
          description: One `[lower, upper]` for all variables, one for each, or `{"lb", "ub"}`.
          items: {}
          type:
          - array
          - object
          - 'null'
        integrality:
          anyOf:
          - maximum: 3
            minimum: 0
            type:
            - integer
            - boolean
          - type: 'null'
          - items:
              maximum: 3
              minimum: 0
              type:
              - integer
              - boolean
            type: array
          description: 0 is continuous, 1 integer, 2 semi-continuous and 3 semi-integer; for all variables, or for each.
      required:
      - c
      title: ProgramForScipy
      type: object
    RankReport:
      additionalProperties: false
      description: What became of the objectives of one priority, as their weighted sum.
      properties:
        priority:
          type: integer
        status:
          $ref: '#/components/schemas/Status'
          description: '`unknown` where its turn did not come, or brought nothing.'
        objective:
          anyOf:
          - type: number
          - type: 'null'
          description: The best value at its turn. Later ranks may have worsened it, by its tolerance.
        bound:
          anyOf:
          - type: number
          - type: 'null'
      required:
      - priority
      - status
      - objective
      - bound
      title: RankReport
      type: object
    RankedObjective:
      additionalProperties: false
      properties:
        name:
          anyOf:
          - minLength: 1
            type: string
          - type: 'null'
        terms:
          $ref: '#/components/schemas/Terms'
        offset:
          description: A number, or a string such as "1/3". The default is `0`.
          type:
          - number
          - string
        sense:
          anyOf:
          - description: One of `min`, `max`, or another usual spelling.
            pattern: ^(min|MIN|Min|minimize|MINIMIZE|Minimize|minimise|MINIMISE|Minimise|max|MAX|Max|maximize|MAXIMIZE|Maximize|maximise|MAXIMISE|Maximise)$
            type: string
          - type: 'null'
          description: Left out, it is the problem's.
        priority:
          description: The higher comes first. Objectives of one priority are added, each times its weight. The default is
            `0`.
          exclusiveMaximum: 9223372036854775808
          exclusiveMinimum: -9223372036854775808
          type: integer
        weight:
          description: A number, or a string such as "1/3". The default is `1`.
          type:
          - number
          - string
        tolerance:
          description: By how much objectives of a lower priority may worsen this one. The default is `0`.
          type:
          - number
          - string
        relative_tolerance:
          description: The same, as a share of its optimum. The larger of the two counts. The default is `0`.
          type:
          - number
          - string
      required:
      - terms
      title: RankedObjective
      type: object
    Refusal:
      additionalProperties: false
      properties:
        detail:
          type: string
        errors:
          items:
            $ref: '#/components/schemas/Place'
          type: array
      required:
      - detail
      - errors
      title: Refusal
      type: object
    Repaired:
      additionalProperties: false
      description: What to loosen so that the model has a solution.
      properties:
        total:
          description: Of the changes, each times its penalty.
          type: number
        changes:
          items:
            $ref: '#/components/schemas/Loosening'
          type: array
        objective:
          type: number
        objectives:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
        solution:
          $ref: '#/components/schemas/Solution'
        least:
          description: Whether no loosening has a smaller total.
          type: boolean
        best:
          description: Whether no loosening of that total allows a better solution.
          type: boolean
      required:
      - total
      - changes
      - objective
      - solution
      - least
      - best
      title: Repaired
      type: object
    Result:
      additionalProperties: false
      properties:
        status:
          $ref: '#/components/schemas/Status'
          description: '`feasible` is a solution that was not shown to be the best.'
        stopped_by:
          anyOf:
          - $ref: '#/components/schemas/StopReason'
          - type: 'null'
        objective:
          anyOf:
          - type: number
          - type: 'null'
          description: The solution's value.
        bound:
          anyOf:
          - type: number
          - type: 'null'
          description: The best bound on the optimum.
        gap:
          anyOf:
          - type: number
          - type: 'null'
          description: '|objective − bound| / |objective|; where the objective is 0, it is divided by |bound|.'
        checked:
          $ref: '#/components/schemas/Checked'
          description: 'What the independent checker confirmed. `exact`: the status and bound, in rationals. `tolerance`:
            the same, in

            floating point. `solution`: the solution only; the bound is the engine''s word.'
        algorithm:
          description: What really produced the answer.
          type: string
        confirmed_by:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
          description: 'For an integer program, who established the bound or the infeasibility: `["proof"]` for a safe or
            exact search,

            and else the engines that agree on it. One engine alone is its word. It is empty where there is no bound.'
        warnings:
          items:
            type: string
          type: array
        solution:
          anyOf:
          - $ref: '#/components/schemas/Solution'
          - type: 'null'
          description: For a classic problem, in its own words; see docs/classic.md.
        objectives:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          description: The value of each objective, in the order given. `objective` is that of the first rank.
        ranks:
          anyOf:
          - items:
              $ref: '#/components/schemas/RankReport'
            type: array
          - type: 'null'
          description: 'Where objectives have several priorities: how far the solve got.'
        solutions:
          anyOf:
          - items:
              $ref: '#/components/schemas/Alternative'
            type: array
          - type: 'null'
          description: Solutions that differ in their integer variables, the best first.
        solutions_complete:
          anyOf:
          - type: boolean
          - type: 'null'
          description: Whether they are known to be the best, or all there are.
        repair:
          anyOf:
          - $ref: '#/components/schemas/Repaired'
          - type: 'null'
        guarantee:
          anyOf:
          - $ref: '#/components/schemas/Guarantee'
          - type: 'null'
        bound_evidence:
          anyOf:
          - $ref: '#/components/schemas/BoundEvidence'
          - type: 'null'
        exact:
          anyOf:
          - $ref: '#/components/schemas/Exact'
          - type: 'null'
        evidence:
          anyOf:
          - $ref: '#/components/schemas/Evidence'
          - type: 'null'
        sensitivity:
          anyOf:
          - $ref: '#/components/schemas/Sensitivity'
          - type: 'null'
        explanation:
          anyOf:
          - $ref: '#/components/schemas/Explanation'
          - type: 'null'
        violations:
          $ref: '#/components/schemas/Values'
          description: The largest violation of each kind that the checker found.
        stats:
          additionalProperties:
            anyOf:
            - type: integer
            - type: number
            - type: string
          description: '`solve_seconds` runs from the problem in memory to the checked answer.'
          type: object
      required:
      - status
      - stopped_by
      - objective
      - bound
      - gap
      - checked
      - algorithm
      - warnings
      - solution
      - violations
      - stats
      title: Result
      type: object
    Sensitivity:
      additionalProperties: false
      description: The values that one number can take, the others staying, while the basis remains optimal.
      properties:
        costs:
          anyOf:
          - additionalProperties:
              $ref: '#/components/schemas/Interval'
            type: object
          - items:
              $ref: '#/components/schemas/Interval'
            type: array
          description: Within its range, the solution stays the same.
        rhs:
          anyOf:
          - additionalProperties:
              $ref: '#/components/schemas/SideInterval'
            type: object
          - items:
              $ref: '#/components/schemas/SideInterval'
            type: array
          description: Within its range, the duals stay the same.
      required:
      - costs
      - rhs
      title: Sensitivity
      type: object
    SetCoverForm:
      additionalProperties: false
      description: Choose sets of least total cost that cover every element.
      properties:
        type:
          const: set_cover
          type: string
        sets:
          anyOf:
          - additionalProperties:
              anyOf:
              - anyOf:
                - items:
                    type:
                    - string
                    - integer
                  type: array
                - additionalProperties: false
                  properties:
                    elements:
                      items:
                        type:
                        - string
                        - integer
                      type: array
                    cost:
                      description: A number, or a string such as "1/3".
                      type:
                      - number
                      - string
                  type: object
              - type: object
            type: object
          - items:
              anyOf:
              - anyOf:
                - items:
                    type:
                    - string
                    - integer
                  type: array
                - additionalProperties: false
                  properties:
                    elements:
                      items:
                        type:
                        - string
                        - integer
                      type: array
                    cost:
                      description: A number, or a string such as "1/3".
                      type:
                      - number
                      - string
                  type: object
              - type: object
            type: array
          description: Each is its list of elements, at a cost of 1, or `{"elements", "cost"}`.
        elements:
          anyOf:
          - items:
              type:
              - string
              - integer
            type: array
          - type: 'null'
          description: All that must be covered. Left out, it is those that the sets mention.
      required:
      - type
      - sets
      title: SetCoverForm
      type: object
    ShortestPathForm:
      additionalProperties: false
      description: Find a shortest path from the source to the target. No length is negative.
      properties:
        edges:
          description: Each is `[from, to, number]`, or `[from, to]` where every number is 1.
          items:
            anyOf:
            - items:
                type:
                - string
                - number
              maxItems: 3
              minItems: 2
              type: array
            - minProperties: 2
              type: object
          type: array
        vertices:
          anyOf:
          - items:
              type:
              - string
              - integer
            type: array
          - type: 'null'
          description: All of them, so that a typo is caught and a vertex may have no edge.
        type:
          const: shortest_path
          type: string
        source:
          type:
          - string
          - integer
        target:
          type:
          - string
          - integer
        directed:
          type: boolean
          description: The default is `false`.
      required:
      - edges
      - type
      - source
      - target
      title: ShortestPathForm
      type: object
    SideInterval:
      additionalProperties: false
      description: '`side` is the row''s bound that the range is about: the tight one, or else the nearer; `both` for an equality.'
      properties:
        lower:
          anyOf:
          - type: number
          - type: 'null'
        upper:
          anyOf:
          - type: number
          - type: 'null'
        side:
          enum:
          - lower
          - upper
          - both
          type: string
      required:
      - lower
      - upper
      - side
      title: SideInterval
      type: object
    Solution:
      additionalProperties: true
      properties:
        values:
          anyOf:
          - $ref: '#/components/schemas/Values'
          - type: 'null'
          description: By the variables' names. Integer variables are exactly whole.
        x:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          description: In column order, when the problem has no names.
        duals:
          anyOf:
          - $ref: '#/components/schemas/Vector'
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: Per row, d(objective)/d(bound) in the model's own sense.
        reduced_costs:
          anyOf:
          - $ref: '#/components/schemas/Vector'
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: Per variable, its cost less the duals' price of its column.
        activities:
          anyOf:
          - $ref: '#/components/schemas/Vector'
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: Per row, the value of its terms.
        slacks:
          anyOf:
          - $ref: '#/components/schemas/Vector'
          - items:
              anyOf:
              - type: number
              - type: 'null'
            type: array
          - type: 'null'
          description: Per row, the distance to its nearer bound; null for a row with no bound.
        basis:
          anyOf:
          - $ref: '#/components/schemas/Basis'
          - type: 'null'
      title: Solution
      type: object
    StartingPoint:
      additionalProperties: true
      description: A result's `solution` can be sent as it is; its values and its basis are what counts.
      properties:
        values:
          anyOf:
          - $ref: '#/components/schemas/Terms'
          - type: 'null'
          description: A variable that is left out is as near to 0 as its bounds allow.
        x:
          anyOf:
          - items:
              description: A number, or a string such as "1/3".
              type:
              - number
              - string
            type: array
          - type: 'null'
        basis:
          anyOf:
          - $ref: '#/components/schemas/Basis'
          - type: 'null'
        duals: {}
        reduced_costs: {}
        activities: {}
        slacks: {}
      title: StartingPoint
      type: object
    SteinerForestForm:
      additionalProperties: false
      description: Choose edges of least total cost that connect each pair, or all the terminals.
      properties:
        edges:
          description: Each is `[from, to, number]`, or `[from, to]` where every number is 1.
          items:
            anyOf:
            - items:
                type:
                - string
                - number
              maxItems: 3
              minItems: 2
              type: array
            - minProperties: 2
              type: object
          type: array
        vertices:
          anyOf:
          - items:
              type:
              - string
              - integer
            type: array
          - type: 'null'
          description: All of them, so that a typo is caught and a vertex may have no edge.
        type:
          const: steiner_forest
          type: string
        pairs:
          anyOf:
          - items:
              anyOf:
              - items:
                  type:
                  - string
                  - number
                maxItems: 2
                minItems: 2
                type: array
              - minProperties: 2
                type: object
            type: array
          - type: 'null'
        terminals:
          anyOf:
          - items:
              type:
              - string
              - integer
            type: array
          - type: 'null'
      required:
      - edges
      - type
      title: SteinerForestForm
      type: object
    Summary:
      additionalProperties: false
      properties:
        status:
          $ref: '#/components/schemas/Status'
          description: '`feasible` is a solution that was not shown to be the best.'
        stopped_by:
          anyOf:
          - $ref: '#/components/schemas/StopReason'
          - type: 'null'
        objective:
          anyOf:
          - type: number
          - type: 'null'
          description: The solution's value.
        bound:
          anyOf:
          - type: number
          - type: 'null'
          description: The best bound on the optimum.
        gap:
          anyOf:
          - type: number
          - type: 'null'
          description: '|objective − bound| / |objective|; where the objective is 0, it is divided by |bound|.'
        checked:
          $ref: '#/components/schemas/Checked'
          description: 'What the independent checker confirmed. `exact`: the status and bound, in rationals. `tolerance`:
            the same, in

            floating point. `solution`: the solution only; the bound is the engine''s word.'
        algorithm:
          description: What really produced the answer.
          type: string
      required:
      - status
      - stopped_by
      - objective
      - bound
      - gap
      - checked
      - algorithm
      title: Summary
      type: object
    Trace:
      additionalProperties: false
      properties:
        events:
          items:
            $ref: '#/components/schemas/Event'
          type: array
        next:
          anyOf:
          - type: integer
          - type: 'null'
          description: The `after` of the next page; null once the job has ended and no event remains.
        truncated:
          description: Whether the trace was cut at its size cap.
          type: boolean
      required:
      - events
      - next
      - truncated
      title: Trace
      type: object
    TspForm:
      additionalProperties: false
      description: Visit every city once and return, by the shortest tour.
      properties:
        type:
          const: tsp
          type: string
        cities:
          anyOf:
          - additionalProperties:
              anyOf:
              - items:
                  description: A number, or a string such as "1/3".
                  type:
                  - number
                  - string
                type: array
              - type: object
            type: object
          - items:
              anyOf:
              - items:
                  description: A number, or a string such as "1/3".
                  type:
                  - number
                  - string
                type: array
              - type: object
            type: array
          - items:
              type:
              - string
              - integer
            type: array
          - type: 'null'
          description: 'Each one''s 2 or 3 coordinates: a list, `{"x", "y"}` or `{"lat", "lon"}`. Beside `distances`, their
            names.'
        metric:
          anyOf:
          - $ref: '#/components/schemas/Metric'
          - type: 'null'
          description: For coordinates; `euclidean` if left out. `great_circle` takes latitude and longitude, and gives kilometres.
        distances:
          description: A matrix, from each row's city to each column's. It need not be symmetric.
          items:
            items:
              description: A number, or a string such as "1/3".
              type:
              - number
              - string
            type: array
          type: array
      required:
      - type
      title: TspForm
      type: object
    Unsolved:
      additionalProperties: false
      description: In a batch, a problem that has no result.
      properties:
        error:
          $ref: '#/components/schemas/Refusal'
      required:
      - error
      title: Unsolved
      type: object
    Usage:
      additionalProperties: false
      properties:
        stored_bytes:
          description: Of the caller's problems, results, traces and proofs, before compression.
          type: integer
        max_bytes:
          anyOf:
          - type: integer
          - type: 'null'
          description: The caller's quota, if there is one.
        jobs:
          type: integer
      required:
      - stored_bytes
      - max_bytes
      - jobs
      title: Usage
      type: object
    Validation:
      additionalProperties: false
      description: Of a request that would be accepted.
      properties:
        type:
          type: string
        sizes:
          additionalProperties:
            type: integer
          description: A program's `variables` and `rows`, or what a classic problem has, such as `cities`.
          type: object
        warnings:
          description: About how it was read.
          items:
            type: string
          type: array
      required:
      - type
      - sizes
      - warnings
      title: Validation
      type: object
    Variable:
      additionalProperties: false
      properties:
        lower:
          description: A number; null is no bound. The default is `0`.
          type:
          - number
          - string
          - 'null'
        upper:
          description: A number; null is no bound.
          type:
          - number
          - string
          - 'null'
        integer:
          type: boolean
          description: The default is `false`.
        binary:
          description: An integer within 0 and 1, and within any tighter bound. The default is `false`.
          type: boolean
        semicontinuous:
          description: The variable may also be 0, whatever its bounds. The default is `false`.
          type: boolean
        type:
          anyOf:
          - description: One of `continuous`, `integer`, `binary`, `semicontinuous`, `semiinteger`, or another usual spelling.
            pattern: ^(continuous|CONTINUOUS|Continuous|real|REAL|Real|float|FLOAT|Float|c|C|integer|INTEGER|Integer|int|INT|Int|i|I|binary|BINARY|Binary|bin|BIN|Bin|boolean|BOOLEAN|Boolean|bool|BOOL|Bool|b|B|semicontinuous|SEMICONTINUOUS|Semicontinuous|semi-continuous|SEMI-CONTINUOUS|Semi-continuous|s|S|semiinteger|SEMIINTEGER|Semiinteger|semi-integer|SEMI-INTEGER|Semi-integer|n|N)$
            type: string
          - type: 'null'
          description: In place of the marks.
        penalty:
          description: What `repair` pays for each unit that this gives; null forbids it. The default is `1`.
          type:
          - number
          - string
          - 'null'
      title: Variable
      type: object
    VertexCoverForm:
      additionalProperties: false
      description: Choose vertices of least total weight that touch every edge.
      properties:
        edges:
          items:
            anyOf:
            - items:
                type:
                - string
                - number
              maxItems: 2
              minItems: 2
              type: array
            - minProperties: 2
              type: object
          type: array
        vertices:
          anyOf:
          - anyOf:
            - additionalProperties:
                anyOf:
                - description: A number, or a string such as "1/3".
                  type:
                  - number
                  - string
                - type: object
              type: object
            - items:
                anyOf:
                - description: A number, or a string such as "1/3".
                  type:
                  - number
                  - string
                - type: object
              type: array
          - items:
              type:
              - string
              - integer
            type: array
          - type: 'null'
          description: All of them, each with its weight, or as a list of names. Left out, every weight is 1.
        type:
          const: vertex_cover
          type: string
      required:
      - edges
      - type
      title: VertexCoverForm
      type: object
    WebhookSecret:
      additionalProperties: false
      properties:
        secret:
          description: 'As Standard Webhooks libraries take it: `whsec_`, and the key in base64.'
          type: string
      required:
      - secret
      title: WebhookSecret
      type: object
    AlgorithmName:
      type: string
      enum:
      - auto
      - highs
      - scip
      - cp_sat
      - interior_point
      - simplex
      - simplex_tableau
      - simplex_inequality
      - seidel
      - clarkson
      - ellipsoid
      - karmarkar
      - branch_and_bound
      - ilp
      - lp_rounding
      - dual_rounding
      - primal_dual
      - greedy
      - randomized_rounding
      - blossom
      - dynamic_programming
      - fptas
      - local_search
      - list_scheduling
      - lpt
      - ptas_enumeration
      - ptas
      - nearest_addition
      - double_tree
      - christofides
      - first_fit
      - first_fit_decreasing
      - linear_grouping
      - karmarkar_karp
      - coin_flip
      - better_of_two
      - nonlinear_rounding
      - lp
    TypeName:
      type: string
      enum:
      - lp
      - ilp
      - milp
      - set_cover
      - vertex_cover
      - independent_set
      - matching
      - knapsack
      - makespan
      - tsp
      - bin_packing
      - max_sat
      - facility_location
      - congestion_routing
      - feedback_vertex_set
      - shortest_path
      - steiner_forest
      - max_flow
    BasisPlace:
      type: string
      enum:
      - lower
      - basic
      - upper
      - free
    InputFormat:
      type: string
      enum:
      - json
      - npz
      - mps
      - lp
      - lp_solve
      - lindo
      - text
      - csv
      - xlsx
      - dimacs
      - tsplib
      - steinlib
      - numbers
    ProblemFormat:
      type: string
      enum:
      - json
      - mps
      - lp
    SolutionFormat:
      type: string
      enum:
      - csv
      - xlsx
      - sol
    LinearType:
      type: string
      enum:
      - lp
      - ilp
      - milp
    Metric:
      type: string
      enum:
      - euclidean
      - manhattan
      - chebyshev
      - great_circle
      - euc
      - man
      - max
      - ceil
      - att
      - geo
    State:
      type: string
      enum:
      - queued
      - running
      - done
      - cancelled
      - failed
    Status:
      type: string
      enum:
      - optimal
      - feasible
      - infeasible
      - unbounded
      - unknown
    StopReason:
      type: string
      enum:
      - time_limit
      - iteration_limit
      - node_limit
      - gap
      - cancelled
      - numerics
    Checked:
      type: string
      enum:
      - exact
      - tolerance
      - solution
      - none
    TraceOption:
      type: string
      enum:
      - none
      - progress
      - steps
    PriorityOption:
      type: string
      enum:
      - high
      - normal
      - low
    RowOutputOption:
      type: string
      enum:
      - auto
      - full
      - sparse
    PivotRuleOption:
      type: string
      enum:
      - lexicographic
      - bland
      - dantzig
      - random
    BoundingOption:
      type: string
      enum:
      - symbolic
      - box
      - objective_cut
    CutsOption:
      type: string
      enum:
      - central
      - deep
    StepOption:
      type: string
      enum:
      - line_search
      - fixed
    Labels:
      maxProperties: 20
      patternProperties:
        ^[^:]{1,63}$:
          maxLength: 200
          type: string
      type: object
    Terms:
      type: object
      additionalProperties:
        type:
        - number
        - string
        description: A number, or a string such as "1/3".
    Values:
      type: object
      additionalProperties:
        type: number
    Vector:
      type: object
      additionalProperties:
        anyOf:
        - type: number
        - type: 'null'
    Texts:
      type: object
      additionalProperties:
        type: string
  responses:
    Error400:
      description: The request is malformed or was cut short.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error401:
      description: The key is missing or wrong.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error403:
      description: The service has no keys, and the request came from another host name or site.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error404:
      description: The caller has no such job.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error409:
      description: The job has no such solution or certificate. `detail` says why.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error413:
      description: The request, or its reply, is past a limit on size or memory.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error422:
      description: The request cannot be read or is not supported. `errors` lists each place.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error429:
      description: A limit on requests, queued jobs, storage, memory or open waits was reached. See `Retry-After`.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error503:
      description: The service cannot do this now. See `Retry-After`.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Error'
    Error414:
      description: The URL is longer than about 4,000 bytes.
      content:
        text/html:
          schema:
            type: string
  securitySchemes:
    key:
      type: http
      scheme: bearer
