/** Each salary and bonus is a figure that occurs nowhere else, so that a leak test can search for it. */
export const PAYROLL = `name,department,level,salary,bonus
Ada,Engineering,5,9173451,7310002
Bo,Engineering,3,9262562,7310006
Cy,Sales,4,9351673,6420001
Di,Sales,2,9440784,6420005
Ed,Support,1,9539895,5530007
`;
export const SALARIES = /9173451|9262562|9351673|9440784|9539895/;
/** The bonuses, and their averages by department. */
export const BONUSES = /731000\d|642000\d|553000\d/;
