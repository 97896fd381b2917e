package app;

import corp.people.*;
import java.util.*;
import java.util.stream.*;

class Uses {
    private Directory staff;

    String badLocal(String id) {
        Employee visitor = staff.byBadge(id);
        System.out.println("looking up " + id);
        return visitor.email();
    }

    List<String> badStream(LdapDirectory ldap, List<String> ids) {
        return ids.stream().map(ldap::byBadge).map(Employee::email).collect(Collectors.toList());
    }

    String badCheckedTooLate(Directory dir, String id) {
        Employee who = dir.byBadge(id);
        String mail = who.email();
        if (who == null) {
            return "";
        }
        return mail;
    }

    String badChecksArgument(Directory dir, String id) {
        return id == null ? "" : dir.byBadge(id).email();
    }

    String okPlainIf(String id) {
        Employee visitor = staff.byBadge(id);
        if (visitor == null) {
            return "reception";
        }
        return visitor.email();
    }

    List<String> okNonNullFilter(Directory dir, List<String> ids) {
        return ids.stream().map(dir::byBadge).filter(Objects::nonNull).map(Employee::email).collect(Collectors.toList());
    }

    String okOrElseThrow(LdapDirectory ldap, String id) {
        Employee found = Optional.ofNullable(ldap.byBadge(id)).orElseThrow(() -> new IllegalArgumentException(id));
        return found.email();
    }

    String okFallbackValue(Directory dir, String id) {
        Employee who = dir.byBadge(id);
        if (who == null) {
            who = dir.self();
        }
        return who.email();
    }

    void okAssignedInCondition(Directory dir, String id, Set<String> recipients) {
        Employee who;
        if ((who = dir.byBadge(id)) != null && who.grade() > 3) {
            recipients.add(who.email());
        }
    }

    String okOtherSource(Directory dir) {
        return dir.self().email();
    }
}
