/** A run as Allure results, and as Allure's report in a single file. */
@NullMarked
package orrery.reports.allure;

import org.jspecify.annotations.NullMarked;
