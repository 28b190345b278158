import type { Table } from "./analyst-host";
import { cars, customers, foreign, orders, payroll, revenue, survey } from "./analyst-tables";

/** Questions for the built-in analyst, each with the outline of the query that it must run. Today is 2025-05-14. */

function cases(tables: Table[], lines: string): { tables: Table[]; question: string; expected: string }[] {
  return lines
    .trim()
    .split("\n")
    .map((line) => {
      const [question, expected] = line.trim().split(" -> ");
      return { tables, question, expected };
    });
}

export const answered = [
  ...cases(
    [payroll],
    `
    average bonus by department -> avg(bonus) by department
    What's the mean bonus per department? -> avg(bonus) by department
    For each department, what is the median salary? -> median(salary) by department
    sum of salaries by department and country -> sum(salary) by department, country
    min, max and average age -> min(age), max(age), avg(age)
    average salary and bonus -> avg(salary), avg(bonus)
    count and total bonus by country -> count(), sum(bonus) by country
    avg slaary by departmnet -> avg(salary) by department
    avrage age by departmnt -> avg(age) by department
    how mnay employees whree country is DE -> count() if country = DE
    totall bonus exluding Sales -> sum(bonus) if department != Sales
    maximun age -> max(age)
    total bonus by dept -> sum(bonus) by department
    how many rows -> count()
    how many employees are there? -> count()
    how many people work in Sales -> count() if department = Sales
    how many managers -> count() if role = Manager
    how many sales executives -> count() if role = Sales Executive
    how many employees does each country have -> count() by country
    headcount by role -> count() by role
    how many countries -> count_distinct(country)
    number of distinct roles by country -> count_distinct(role) by country
    list distinct roles -> by role
    what departments are there -> by department
    average bonus where country is DE -> avg(bonus) if country = DE
    average bonus in research and development -> avg(bonus) if department = Research & Development
    average bonus where department = "sales" -> avg(bonus) if department = Sales
    average bonus in the Legal department -> avg(bonus) if department = Legal
    average bonus in DE or FR -> avg(bonus) if country in DE,FR
    average bonus in IN -> avg(bonus) if country = IN
    average bonus where country is DE or country is US -> avg(bonus) if country in DE,US
    total bonus for all departments not including Sales -> sum(bonus) if department != Sales
    show the first 2 rows -> * limit 2
    average bonus excluding Sales -> avg(bonus) if department != Sales
    how many employees are not in DE, FR or US -> count() if country not_in DE,FR,US
    how many non-Sales employees -> count() if department != Sales
    how many employees with overtime -> count() if OverTime = Yes
    how many employees don't work overtime -> count() if OverTime = No
    how many employees where overtime is no -> count() if OverTime = No
    how many remote engineers -> count() if is_remote = true; role = Engineer
    how many employees are not remote -> count() if is_remote = false
    how many employees with an email -> count() if email not_null
    how many employees without email -> count() if email is_null
    how many employees where bonus is missing -> count() if bonus is_null
    how many employees where bonus is not empty -> count() if bonus not_null
    how many employees with salary over 50k -> count() if salary > 50000
    how many employees with salary >= $1.5m -> count() if salary >= 1500000
    how many employees with salary of at least 60,000 -> count() if salary >= 60000
    how many employees with salary between 50k and 70k -> count() if salary >= 50000; salary <= 70000
    how many employees with age over 30 and under 40 -> count() if age > 30; age < 40
    how many employees with age not over 30 -> count() if age <= 30
    how many employees with age above 30.5 -> count() if age >= 31
    how many employees with bonus < -5 -> count() if bonus < -5
    how many employees aged 40+ -> count() if age >= 40
    how many employees over 40 -> count() if age > 40
    how many employees hired in 2024 -> count() if hire_date >= 2024-01-01; hire_date <= 2024-12-31
    total bonus in February 2024 -> sum(bonus) if hire_date >= 2024-02-01; hire_date <= 2024-02-29
    total bonus in Q4 2022 -> sum(bonus) if hire_date >= 2022-10-01; hire_date <= 2022-12-31
    how many hired before 2022 -> count() if hire_date <= 2021-12-31
    how many hired after 2022 -> count() if hire_date >= 2023-01-01
    how many hired since March 15, 2024 -> count() if hire_date >= 2024-03-15
    how many hired on 15th of March 2024 -> count() if hire_date = 2024-03-15
    how many hired on 15/03/2024 -> count() if hire_date = 2024-03-15
    how many hired between March and June 2024 -> count() if hire_date >= 2024-03-01; hire_date <= 2024-06-30
    how many hired from 2021-01-05 to 2022-11-20 -> count() if hire_date >= 2021-01-05; hire_date <= 2022-11-20
    how many hired last month -> count() if hire_date >= 2025-04-01; hire_date <= 2025-04-30
    how many hired last week -> count() if hire_date >= 2025-05-05; hire_date <= 2025-05-11
    how many hired this quarter -> count() if hire_date >= 2025-04-01; hire_date <= 2025-06-30
    how many hired in the last 30 days -> count() if hire_date >= 2025-04-15; hire_date <= 2025-05-14
    how many hired in the past 3 months -> count() if hire_date >= 2025-02-15; hire_date <= 2025-05-14
    earliest hire date -> min(hire_date)
    highest salary by department -> max(salary) by department
    highest average salary by department -> avg(salary) by department order avg(salary) desc
    average salary by country, lowest first -> avg(salary) by country order avg(salary)
    top 3 employees by salary -> * order salary desc limit 3
    bottom two departments by average age -> avg(age) by department order avg(age) limit 2
    the 2 lowest salaries outside DE -> salary if country != DE order salary limit 2
    which department has the most employees -> count() by department order count() desc limit 1
    which country has the fewest engineers -> count() by country if role = Engineer order count() limit 1
    which country has the highest average bonus -> avg(bonus) by country order avg(bonus) desc limit 1
    who has the lowest salary -> * order salary limit 1
    name of the oldest employee -> name, age order age desc limit 1
    most common role -> count() by role order count() desc limit 1
    list name and age of engineers sorted by age descending -> name, age if role = Engineer order age desc
    show employees whose email contains example -> * if email contains example
    what is Ada's bonus -> bonus if name = Ada
    `,
  ),
  ...cases(
    [survey],
    `
    total monthly income by department -> sum(MonthlyIncome) by Department
    average income by gender -> avg(MonthlyIncome) by Gender
    average monthly_income of females -> avg(MonthlyIncome) if Gender = Female
    average total working years -> avg(TotalWorkingYears)
    total working years by department -> sum(TotalWorkingYears) by Department
    how many employees -> count_distinct(EmployeeNumber)
    how many employees with more than 5 years at the company -> count_distinct(EmployeeNumber) if YearsAtCompany > 5
    max years with current manager -> max(YearsWithCurrManager)
    `,
  ),
  ...cases(
    [orders],
    `
    how many orders -> count()
    how many customers -> count_distinct(customerID)
    how many units -> sum(units)
    total by status -> sum(total) by status
    average total per order -> avg(total)
    sum of total by country -> sum(total) by shipCountry
    how many orders are in progress -> count() if status = In Progress
    how many orders are not started -> count() if status = Not Started
    how many orders have not shipped -> count() if shippedDate is_null
    how many orders shipped to Germany -> count() if shipCountry = Germany
    how many orders with order date in March 2024 -> count() if orderDate >= 2024-03-01; orderDate < 2024-04-01
    how many orders shipped on 2024-01-09 -> count() if shippedDate >= 2024-01-09; shippedDate < 2024-01-10
    how many orders shipped after 2024-01-02 -> count() if shippedDate >= 2024-01-03
    top 2 customers by total -> sum(total) by customerID order sum(total) desc limit 2
    which order has the highest total -> * order total desc limit 1
    which country has the most units -> sum(units) by shipCountry order sum(units) desc limit 1
    which city has the most orders -> count() by shipCity if shipCity not_null order count() desc limit 1
    orders per customer -> count() by customerID
    `,
  ),
  ...cases(
    [cars],
    `
    average max speed by maker -> avg(Max Speed) by maker
    max speed by maker -> max(Max Speed) by maker
    list max speed -> Max Speed
    sum of count by maker -> sum(count) by maker
    average price in 2023 -> avg(Price (USD)) if year = 2023
    average price since 2021 -> avg(Price (USD)) if year >= 2021
    average growth % -> avg(Growth %)
    how many cars with grade A+ -> count() if grade = A+
    how many cars where grade is a -> count() if grade = A
    cheapest car -> * order Price (USD) limit 1
    `,
  ),
  ...cases(
    [foreign],
    `
    average Größe by region -> avg(Größe) by Région
    total 销售额 by 地区 -> sum(销售额) by 地区
    total 销售额 in 华东 -> sum(销售额) if 地区 = 华东
    how many umsätze in Île-de-France -> count() if Région = Île-de-France
    `,
  ),
  ...cases(
    [payroll, orders, customers, revenue],
    `
    list name and city of customers in Germany -> name, city if country = Germany
    how many customers -> count()
    how many customers with postal code 12209 -> count() if postal_code = 12209
    city of O'Brien, Ltd. -> city if name = O'Brien, Ltd.
    how many employees by country -> count() by country
    count by country in payroll -> count() by country
    total revenue by region -> sum(amount) by region
    total 2024 amount -> sum(amount) if month >= 2024-01-01; month <= 2024-12-31
    which region has the highest revenue -> sum(amount) by region order sum(amount) desc limit 1
    which region has the most revenue -> sum(amount) by region order sum(amount) desc limit 1
    which customer has the most orders -> count() by customerID order count() desc limit 1
    `,
  ),
];

/** Questions that must run no query, each with words that the reply must hold. */
export const refused = [
  ...cases(
    [payroll],
    `
    manimum age -> “manimum”
    how many employees wehre country is DE -> “wehre”
    top 2 departments by county of employees -> ran nothing
    how many employees with age over eighty -> “eighty”
    media salary -> “media”
    avrage bonus of interns -> “interns”
    bonus average by by role -> Say what to work out
    how many women -> “women”
    average bonus of interns -> “interns”
    average bonus in Marketing -> “Marketing”
    average bonus where department is Marketing -> “Marketing”
    average annual bonus -> “annual”
    how many employees in Legal -> role is Legal
    how many employees in Sales or DE -> only between values of one field
    how many employees where age < 30 or salary > 80000 -> ran nothing
    how many employees in DE and Sales -> ran nothing
    average bonus excluding managers in Sales -> ran nothing
    how many are not remote engineers -> ran nothing
    how many hired on 03/04/2025 -> 2025-03-04 or 2025-04-03
    how many hired on 2025-02-30 -> not a date
    how many hired in March -> needs its year
    how many hired from 2024-03-15 -> ran nothing
    how many hired in 2021 and 2024 -> cannot all hold
    how many hired not in 2024 -> ran nothing
    how many employees with age over 50 and under 30 -> cannot all hold
    how many employees with salary between 50 and 60k -> ran nothing
    how many employees with salary over 50.000 -> “50.000”
    what percentage of employees are remote -> percentages
    total bonus / total salary -> ratios
    average bonus per salary -> ran nothing
    total bonus per month -> one period at a time
    total bonus over time -> ran nothing
    average bonus over 40 -> ran nothing
    departments with average salary over 60000 -> cannot filter on a total
    employees with salary above average -> cannot filter on a total
    total bonus in Sales and average salary in DE -> ran nothing
    number of managers and average age -> ran nothing
    top 2 employees by salary in each department -> cannot be split
    first 3 employees hired -> ran nothing
    how many roles in all countries -> ran nothing
    second highest salary -> ran nothing
    which department has the highest salary -> highest average salary
    bonus by department -> average bonus by department
    which departments have no managers -> one row at a time
    how many countries have no engineers -> one row at a time
    how many employees without bonus -> zero or an empty cell
    how many employees with country -> no Yes or No
    average department -> does not hold numbers
    does Sales have the highest salary -> ran nothing
    top 50000 employees by salary -> fewer than 10000
    `,
  ),
  ...cases(
    [survey],
    `
    average salary -> PercentSalaryHike
    average rate -> DailyRate
    how many managers -> “managers”
    average income by year -> ran nothing
    `,
  ),
  ...cases(
    [orders],
    `
    how many orders in 2024 -> shippedDate
    how many people -> “people”
    how many orders where status is missing -> status is Missing
    total orders -> For a count, say
    total orders for customer ALFA -> say “number of orders”
    total orders by status -> For a count, say
    customers with more than 1 orders -> ran nothing
    average orders per customer -> ran nothing
    average total of customers in Germany -> ran nothing
    average total per unit -> ran nothing
    `,
  ),
  ...cases([cars], "count by maker -> Total of count by maker"),
  ...cases([revenue], "how many customers with amount from 2020 to 2024 -> years, or amounts"),
  ...cases([revenue], "total EU customers per month -> say “number of EU customers”"),
  ...cases(
    [payroll, orders, customers, revenue],
    `
    count by country -> name the dataset
    how many customers in France -> “France”
    average bonus by region -> ran nothing
    `,
  ),
];
