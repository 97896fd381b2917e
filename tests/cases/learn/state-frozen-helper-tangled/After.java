package app;

import corp.bank.*;

class Client {
    long chargeFee(Bank bank, String iban, int months) {
        Account payer = bank.account(iban);
        long fee = months * 250L;
        ensureActive(payer);
        payer.debit(fee);
        return payer.balance();
    }

    private static void ensureActive(Account account) {
        if (account.isFrozen()) {
            throw new IllegalStateException("frozen: " + account.iban());
        }
    }

    String mask(String iban) {
        return "xxxx" + iban.substring(iban.length() - 4);
    }
}
