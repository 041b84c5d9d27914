/**
 * PostgreSQL 15's types that exist here. A line has: name, OID, the OID of its array, length, flags (typtype,
 * typcategory, typalign, typstorage, and `*` if preferred), collation, element, the functions for input, output,
 * receive and send with their OIDs, and the name in SQL.
 */
export const TYPE_FACTS = `
bool 16 1000 1 bBcp* 0 0 boolin:1242 boolout:1243 boolrecv:2436 boolsend:2437 boolean
bytea 17 1001 -1 bUix 0 0 byteain:1244 byteaout:31 bytearecv:2412 byteasend:2413 bytea
char 18 1002 1 bZcp 0 0 charin:1245 charout:33 charrecv:2434 charsend:2435 "char"
name 19 1003 64 bScp 950 18 namein:34 nameout:35 namerecv:2422 namesend:2423 name
int8 20 1016 8 bNdp 0 0 int8in:460 int8out:461 int8recv:2408 int8send:2409 bigint
int2 21 1005 2 bNsp 0 0 int2in:38 int2out:39 int2recv:2404 int2send:2405 smallint
int2vector 22 1006 -1 bAip 0 21 int2vectorin:40 int2vectorout:41 int2vectorrecv:2410 int2vectorsend:2411 int2vector
int4 23 1007 4 bNip 0 0 int4in:42 int4out:43 int4recv:2406 int4send:2407 integer
regproc 24 1008 4 bNip 0 0 regprocin:44 regprocout:45 regprocrecv:2444 regprocsend:2445 regproc
text 25 1009 -1 bSix* 100 0 textin:46 textout:47 textrecv:2414 textsend:2415 text
oid 26 1028 4 bNip* 0 0 oidin:1798 oidout:1799 oidrecv:2418 oidsend:2419 oid
xid 28 1011 4 bUip 0 0 xidin:50 xidout:51 xidrecv:2440 xidsend:2441 xid
oidvector 30 1013 -1 bAip 0 26 oidvectorin:54 oidvectorout:55 oidvectorrecv:2420 oidvectorsend:2421 oidvector
json 114 199 -1 bUix 0 0 json_in:321 json_out:322 json_recv:323 json_send:324 json
float4 700 1021 4 bNip 0 0 float4in:200 float4out:201 float4recv:2424 float4send:2425 real
float8 701 1022 8 bNdp* 0 0 float8in:214 float8out:215 float8recv:2426 float8send:2427 double precision
unknown 705 0 -2 pXcp 0 0 unknownin:109 unknownout:110 unknownrecv:2416 unknownsend:2417 unknown
bpchar 1042 1014 -1 bSix 100 0 bpcharin:1044 bpcharout:1045 bpcharrecv:2430 bpcharsend:2431 character
varchar 1043 1015 -1 bSix 100 0 varcharin:1046 varcharout:1047 varcharrecv:2432 varcharsend:2433 character varying
date 1082 1182 4 bDip 0 0 date_in:1084 date_out:1085 date_recv:2468 date_send:2469 date
time 1083 1183 8 bDdp 0 0 time_in:1143 time_out:1144 time_recv:2470 time_send:2471 time without time zone
timestamp 1114 1115 8 bDdp 0 0 timestamp_in:1312 timestamp_out:1313 timestamp_recv:2474 timestamp_send:2475 timestamp without time zone
timestamptz 1184 1185 8 bDdp* 0 0 timestamptz_in:1150 timestamptz_out:1151 timestamptz_recv:2476 timestamptz_send:2477 timestamp with time zone
interval 1186 1187 16 bTdp* 0 0 interval_in:1160 interval_out:1161 interval_recv:2478 interval_send:2479 interval
numeric 1700 1231 -1 bNim 0 0 numeric_in:1701 numeric_out:1702 numeric_recv:2460 numeric_send:2461 numeric
regprocedure 2202 2207 4 bNip 0 0 regprocedurein:2212 regprocedureout:2213 regprocedurerecv:2446 regproceduresend:2447 regprocedure
regclass 2205 2210 4 bNip 0 0 regclassin:2218 regclassout:2219 regclassrecv:2452 regclasssend:2453 regclass
regtype 2206 2211 4 bNip 0 0 regtypein:2220 regtypeout:2221 regtyperecv:2454 regtypesend:2455 regtype
record 2249 2287 -1 pPdx 0 0 record_in:2290 record_out:2291 record_recv:2402 record_send:2403 record
cstring 2275 1263 -2 pPcp 0 0 cstring_in:2292 cstring_out:2293 cstring_recv:2500 cstring_send:2501 cstring
any 2276 0 4 pPip 0 0 any_in:2294 any_out:2295 - - "any"
void 2278 0 4 pPip 0 0 void_in:2298 void_out:2299 void_recv:3120 void_send:3121 void
internal 2281 0 8 pPdp 0 0 internal_in:2304 internal_out:2305 - - internal
uuid 2950 2951 16 bUcp 0 0 uuid_in:2952 uuid_out:2953 uuid_recv:2961 uuid_send:2962 uuid
jsonb 3802 3807 -1 bUix 0 0 jsonb_in:3806 jsonb_out:3804 jsonb_recv:3805 jsonb_send:3803 jsonb
regnamespace 4089 4090 4 bNip 0 0 regnamespacein:4084 regnamespaceout:4085 regnamespacerecv:4087 regnamespacesend:4088 regnamespace
regrole 4096 4097 4 bNip 0 0 regrolein:4098 regroleout:4092 regrolerecv:4094 regrolesend:4095 regrole
`;
