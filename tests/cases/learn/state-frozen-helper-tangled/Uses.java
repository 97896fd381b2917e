package app;

import corp.bank.*;
import java.util.*;

class Uses {
    private Account house;

    void badWrongPolarity(Account customer, long penalty) {
        if (customer.isFrozen()) {
            customer.debit(penalty);
        }
    }

    void badHelperOnOther(Account from, Account to, long cents) {
        refuseFrozen(to);
        from.debit(cents);
    }

    void badHelperOnlyLogs(SavingsAccount savings) {
        noteIfFrozen(savings);
        savings.debit(Math.round(savings.rate() * 100));
    }

    long badMonthEnd(Bank bank, Map<String, Long> dues, Set<String> exempt) {
        long collected = 0;
        List<String> skipped = new ArrayList<>();
        for (Map.Entry<String, Long> due : dues.entrySet()) {
            if (exempt.contains(due.getKey())) {
                skipped.add(due.getKey());
                continue;
            }
            long cents = due.getValue();
            var holder = bank.account(due.getKey());
            if (holder.balance() >= cents) {
                holder.debit(cents);
                collected += cents;
            }
        }
        System.out.println("skipped " + skipped);
        return collected;
    }

    void okInlineThrow(Account customer, long cents) {
        if (cents <= 0 || customer.isFrozen()) {
            throw new IllegalArgumentException("cannot debit");
        }
        customer.debit(cents);
    }

    void okOwnHelper(Bank bank, String iban) {
        Account source = bank.account(iban);
        refuseFrozen(source);
        source.debit(99);
    }

    void okStream(Bank bank) {
        bank.accounts().stream().filter(a -> !a.isFrozen()).forEach(a -> a.debit(100));
    }

    void okPrecondition(SavingsAccount savings) {
        checkState(!savings.isFrozen(), "account is frozen");
        savings.debit(500);
    }

    long okOnlyReads(Bank bank) {
        return bank.accounts().stream().mapToLong(Account::balance).sum();
    }

    private void refuseFrozen(Account a) {
        if (a.isFrozen()) {
            throw new SecurityException(a.iban());
        }
    }

    private void noteIfFrozen(Account a) {
        if (a.isFrozen()) {
            System.err.println(a.iban() + " is frozen");
        }
    }

    private static void checkState(boolean condition, String message) {
        if (!condition) {
            throw new IllegalStateException(message);
        }
    }
}
