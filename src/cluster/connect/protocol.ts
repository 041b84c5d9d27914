// The part of Spark Connect's protocol that is used here. Names and field numbers are Spark's; enums are plain numbers.

export const PROTOCOL = `
syntax = "proto3";

message Empty {}
message UserContext { string user_id = 1; string user_name = 2; }
message Plan { oneof of { Relation root = 1; Command command = 2; } }

message ExecutePlanRequest {
  string session_id = 1; UserContext user_context = 2; Plan plan = 3; string client_type = 4;
  repeated RequestOption request_options = 5; string operation_id = 6; optional string server_session_id = 8;
}
message RequestOption { ReattachOptions reattach_options = 1; }
message ReattachOptions { bool reattachable = 1; }
message ReattachExecuteRequest {
  string session_id = 1; UserContext user_context = 2; string operation_id = 3; string client_type = 4;
  optional string last_response_id = 5; optional string server_session_id = 6;
}
message ReleaseExecuteRequest {
  string session_id = 1; UserContext user_context = 2; string operation_id = 3; string client_type = 4;
  oneof release { Empty release_all = 5; ReleaseUntil release_until = 6; }
}
message ReleaseUntil { string response_id = 1; }
message ExecutePlanResponse {
  ArrowBatch arrow_batch = 2; repeated ObservedMetrics observed_metrics = 6; Empty schema = 7;
  string response_id = 13; Empty result_complete = 14;
}
message ArrowBatch { int64 row_count = 1; bytes data = 2; }
message ObservedMetrics { repeated Literal values = 2; }

message AnalyzePlanRequest {
  string session_id = 1; UserContext user_context = 2; string client_type = 3; optional string server_session_id = 17;
  oneof analyze { AnalyzedPlan schema = 4; AnalyzedPlan explain = 5; }
}
message AnalyzedPlan { Plan plan = 1; int32 explain_mode = 2; }
message AnalyzePlanResponse { SchemaAnswer schema = 2; ExplainAnswer explain = 3; }
message SchemaAnswer { DataType schema = 1; }
message ExplainAnswer { string explain_string = 1; }

message ConfigRequest { string session_id = 1; UserContext user_context = 2; ConfigOperation operation = 3; string client_type = 4; }
message ConfigOperation { oneof op { ConfigSet set = 1; ConfigKeys get_option = 4; ConfigKeys unset = 6; } }
message ConfigSet { repeated KeyValue pairs = 1; }
message ConfigKeys { repeated string keys = 1; }
message KeyValue { string key = 1; optional string value = 2; }
message ConfigResponse { repeated KeyValue pairs = 2; string server_session_id = 4; }

message InterruptRequest {
  string session_id = 1; UserContext user_context = 2; string client_type = 3; int32 interrupt_type = 4; string operation_id = 6;
}
message InterruptResponse { repeated string interrupted_ids = 2; }
message ReleaseSessionRequest { string session_id = 1; UserContext user_context = 2; string client_type = 3; }

message Relation {
  RelationCommon common = 1;
  oneof of {
    Read read = 2; Project project = 3; SetOperation set_op = 6; Sql sql = 10; LocalRelation local_relation = 11;
    SubqueryAlias subquery_alias = 16; Repartition repartition = 17; ToDF to_df = 18;
    RepartitionByExpression repartition_by_expression = 27; CollectMetrics collect_metrics = 29; WithRelations with_relations = 41;
  }
}
message RelationCommon { optional int64 plan_id = 2; }
message Read { oneof of { NamedTable named_table = 1; DataSource data_source = 2; } }
message NamedTable { string unparsed_identifier = 1; }
message DataSource { optional string format = 1; optional string schema = 2; repeated KeyValue options = 3; repeated string paths = 4; }
message Project { Relation input = 1; repeated Expression expressions = 3; }
message SetOperation { Relation left_input = 1; Relation right_input = 2; int32 set_op_type = 3; optional bool is_all = 4; }
message Sql { string query = 1; repeated NamedArgument named_arguments = 4; }
message NamedArgument { string key = 1; Expression value = 2; }
message LocalRelation { optional bytes data = 1; }
message SubqueryAlias { Relation input = 1; string alias = 2; }
message Repartition { Relation input = 1; int32 num_partitions = 2; optional bool shuffle = 3; }
message RepartitionByExpression { Relation input = 1; repeated Expression partition_exprs = 2; optional int32 num_partitions = 3; }
message ToDF { Relation input = 1; repeated string column_names = 2; }
message CollectMetrics { Relation input = 1; string name = 2; repeated Expression metrics = 3; }
message WithRelations { Relation root = 1; repeated Relation references = 2; }

message Command { WriteOperation write_operation = 2; }
message WriteOperation {
  Relation input = 1; optional string source = 2; string path = 3; int32 mode = 5;
  repeated string partitioning_columns = 7; repeated KeyValue options = 9;
}

message Expression {
  oneof of { Literal literal = 1; Text unresolved_attribute = 2; Text expression_string = 4; PartitionId direct_shuffle_partition_id = 22; }
}
message PartitionId { Expression child = 1; }
message Text { string text = 1; }
message Literal {
  oneof of {
    bytes binary = 2; int32 byte = 4; int32 short = 5; int32 integer = 6; int64 long = 7; float float = 10;
    double double = 11; DecimalValue decimal = 12; string string = 13; int32 date = 16; int64 timestamp = 17;
    int64 timestamp_ntz = 18; CalendarInterval calendar_interval = 19; int32 year_month_interval = 20;
    int64 day_time_interval = 21;
  }
}
message DecimalValue { string value = 1; optional int32 precision = 2; optional int32 scale = 3; }
message CalendarInterval { int32 months = 1; int32 days = 2; int64 microseconds = 3; }

message DataType {
  oneof kind {
    Empty void = 1; Empty binary = 2; Empty boolean = 3; Empty tinyint = 4; Empty smallint = 5; Empty int = 6;
    Empty bigint = 7; Empty float = 8; Empty double = 9; DecimalType decimal = 10; Empty string = 11; Empty char = 12;
    Empty varchar = 13; Empty date = 14; Empty timestamp = 15; Empty timestamp_ntz = 16; Empty calendar_interval = 17;
    IntervalType year_month_interval = 18; IntervalType day_time_interval = 19; ArrayType array = 20;
    StructType struct = 21; MapType map = 22;
  }
}
message DecimalType { optional int32 scale = 1; optional int32 precision = 2; }
message IntervalType { optional int32 start = 1; optional int32 end = 2; }
message ArrayType { DataType element = 1; }
message MapType { DataType key = 1; DataType value = 2; }
message StructType { repeated StructField fields = 1; }
message StructField { string name = 1; DataType type = 2; }

message Status { repeated StatusDetail details = 3; }
message StatusDetail { string type_url = 1; bytes value = 2; }
message ErrorInfo { repeated KeyValue metadata = 3; }
`;

/** Each method's response, where it is read at all. Its request is the message `<method>Request`. */
export const RESPONSES = {
  ExecutePlan: 'ExecutePlanResponse',
  ReattachExecute: 'ExecutePlanResponse',
  ReleaseExecute: 'Empty',
  AnalyzePlan: 'AnalyzePlanResponse',
  Config: 'ConfigResponse',
  Interrupt: 'InterruptResponse',
  ReleaseSession: 'Empty',
} as const;

export type Method = keyof typeof RESPONSES;

export const INTERRUPT_BY_ID = 3;
export const UNION = 2;
export const SAVE_MODES = { append: 1, overwrite: 2, error: 3, ignore: 4 } as const;
export const EXPLAIN_MODES = { simple: 1, extended: 2, codegen: 3 } as const;

/** A message to send, with its fields in camel case. A 64-bit integer is given as text. */
export type Message = Readonly<Record<string, unknown>>;

export type KeyValue = Readonly<{ key: string; value?: string }>;

export function keyValues(pairs: Iterable<readonly [string, string]>): KeyValue[] {
  return Array.from(pairs, ([key, value]) => ({ key, value }));
}

export type ConfigResponse = Readonly<{ pairs?: readonly KeyValue[]; serverSessionId?: string }>;

export type ExecuteResponse = Readonly<{
  responseId: string;
  arrowBatch?: Readonly<{ rowCount?: number; data: Uint8Array }>;
  observedMetrics?: readonly Readonly<{ values?: readonly Readonly<{ long?: number }>[] }>[];
  schema?: object;
  resultComplete?: object;
}>;

type IntervalFields = Readonly<{ start?: number; end?: number }>;

/** `kind` is missing for a type that is not declared above, such as VARIANT. */
export type SparkType = Readonly<{
  kind?: string;
  decimal?: Readonly<{ precision?: number; scale?: number }>;
  yearMonthInterval?: IntervalFields;
  dayTimeInterval?: IntervalFields;
  array?: Readonly<{ element: SparkType }>;
  map?: Readonly<{ key: SparkType; value: SparkType }>;
  struct?: Readonly<{ fields?: readonly Readonly<{ name?: string; type: SparkType }>[] }>;
}>;

export type AnalyzeResponse = Readonly<{
  schema?: Readonly<{ schema: SparkType }>;
  explain?: Readonly<{ explainString: string }>;
}>;
