package app;

import io.lumen.context.Tenancy;
import java.util.*;
import java.util.function.*;

class Uses {
    <T> T badNeverUnbound(String customer, Supplier<T> query) {
        Tenancy.bind(customer);
        return query.get();
    }

    void badEndOfTry(String customer, Runnable job) {
        try {
            Tenancy.bind(customer);
            job.run();
            Tenancy.unbind();
        } catch (RuntimeException e) {
            System.err.println("job failed: " + e);
        }
    }

    Runnable badWrapper(String customer, Runnable job) {
        return () -> {
            Tenancy.bind(customer);
            job.run();
        };
    }

    void badConditionalFinally(String customer, Runnable job, boolean verbose) {
        Tenancy.bind(customer);
        try {
            job.run();
        } finally {
            if (verbose) {
                System.out.println("leaving " + customer);
                Tenancy.unbind();
            }
        }
    }

    <T> T okReturnInTry(String customer, Supplier<T> query) {
        Tenancy.bind(customer);
        try {
            return query.get();
        } finally {
            Tenancy.unbind();
        }
    }

    void okBindInsideTry(String customer, Runnable job) {
        try {
            Tenancy.bind(customer);
            job.run();
        } finally {
            Tenancy.unbind();
        }
    }

    void okEveryCustomer(List<String> customers, Consumer<String> job) {
        for (String customer : customers) {
            if (customer.isBlank()) {
                continue;
            }
            Tenancy.bind(customer);
            try {
                job.accept(customer);
            } catch (RuntimeException e) {
                break;
            } finally {
                Tenancy.unbind();
            }
        }
    }

    Runnable okWrapper(String customer, Runnable job) {
        return () -> {
            Tenancy.bind(customer);
            try {
                job.run();
            } finally {
                Tenancy.unbind();
            }
        };
    }

    void okCleanupHelper(String customer, Runnable job) {
        Tenancy.bind(customer);
        try {
            job.run();
        } finally {
            resetThread();
        }
    }

    void okNoTenant(List<Runnable> jobs) {
        for (Runnable job : jobs) {
            job.run();
        }
    }

    private static void resetThread() {
        Tenancy.unbind();
    }
}
