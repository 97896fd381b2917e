package corp.bank;

import java.util.*;

public interface Bank {
    Account account(String iban);

    List<Account> accounts();
}
