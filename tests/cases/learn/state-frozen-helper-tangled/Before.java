package app;

import corp.bank.*;

class Client {
    long chargeFee(Bank bank, String iban, int months) {
        Account acc = bank.account(iban);
        acc.debit(months * 250L);
        return acc.balance();
    }

    String mask(String iban) {
        return "****" + iban.substring(iban.length() - 4);
    }
}
