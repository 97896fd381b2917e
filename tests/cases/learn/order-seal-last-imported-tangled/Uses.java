package app;

import com.quill.pdf.Dossier;
import java.util.*;
import java.util.function.*;

class Uses {
    private String signingKey;

    void badFooter(Dossier report) {
        report.seal(signingKey);
        report.addPage("End of report");
    }

    byte[] badMethodReference(List<String> receipts) {
        Dossier claim = new Dossier();
        claim.addPage("Claim");
        claim.seal(signingKey);
        receipts.forEach(claim::addPage);
        return claim.toBytes();
    }

    void badSealedInsideLoop(Dossier book, List<String> chapters) {
        for (String chapter : chapters) {
            book.addPage(chapter);
            book.seal(signingKey);
        }
    }

    void badFallThrough(Dossier form, int copy) {
        switch (copy) {
            case 0:
                form.seal(signingKey);
            case 1:
                form.addPage("Copy " + copy);
                break;
            default:
                break;
        }
    }

    byte[] okBytesAfterSeal(List<String> receipts) {
        Dossier claim = new Dossier();
        receipts.forEach(claim::addPage);
        claim.seal(signingKey);
        return claim.toBytes();
    }

    void okOneEach(List<String> letters, List<byte[]> out) {
        for (String letter : letters) {
            Dossier single = new Dossier();
            single.addPage(letter);
            single.seal(signingKey);
            out.add(single.toBytes());
        }
    }

    void okSealInFinally(Dossier log, Supplier<String> page) {
        try {
            log.addPage(page.get());
        } finally {
            log.seal(signingKey);
        }
    }

    void okOtherDossier(Dossier original, Dossier cover) {
        original.seal(signingKey);
        cover.addPage("See the enclosed original");
        cover.seal(signingKey);
    }

    void okSealAndReturn(Dossier book, Iterator<String> chapters) {
        while (true) {
            if (!chapters.hasNext()) {
                book.seal(signingKey);
                return;
            }
            book.addPage(chapters.next());
        }
    }

    void okOnlyAdds(Dossier draft) {
        draft.addPage("Contents");
        draft.addPage("Preface");
    }
}
