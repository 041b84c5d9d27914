export const VARIABLE_LABEL = 'namedlambdavariable()';

/** How a lambda shows in a generated column name. */
export function lambdaLabel(body: string, parameterCount: number): string {
  return `lambdafunction(${body}${`, ${VARIABLE_LABEL}`.repeat(parameterCount)})`;
}
