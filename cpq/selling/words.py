"""The translations of the fixed texts on quotes and in carts."""

from babel import Locale

LANGUAGES = ("en", "de", "fr", "es")

_WORDS = {
    "yes": ("Yes", "Ja", "Oui", "Sí"),
    "billing": ("Billing", "Abrechnung", "Facturation", "Facturación"),
    "quote": ("Quote", "Angebot", "Devis", "Presupuesto"),
    "for": ("Prepared for", "Erstellt für", "Établi pour", "Preparado para"),
    "date": ("Date", "Datum", "Date", "Fecha"),
    "valid_until": ("Valid until", "Gültig bis", "Valable jusqu’au", "Válido hasta"),
    "item": ("Item", "Position", "Article", "Artículo"),
    "quantity": ("Qty", "Menge", "Qté", "Cant."),
    "unit_price": ("Unit price", "Einzelpreis", "Prix unitaire", "Precio unitario"),
    "amount": ("Amount", "Betrag", "Montant", "Importe"),
    "term": ("For {} months", "Für {} Monate", "Pour {} mois", "Por {} meses"),
    "on_request": ("On request", "Auf Anfrage", "Sur demande", "A consultar"),
    "subtotal": ("Subtotal", "Zwischensumme", "Sous-total", "Subtotal"),
    "discount": ("Discount", "Rabatt", "Remise", "Descuento"),
    "net": ("Net", "Netto", "Total HT", "Base imponible"),
    "total": ("Total", "Gesamt", "Total", "Total"),
    "includes": ("Includes {}", "Enthält {}", "Dont {}", "Incluye {}"),
    "exempt": ("Exempt from tax", "Steuerfrei", "Exonéré de taxe", "Exento de impuestos"),
    "message": ("Your message", "Ihre Nachricht", "Votre message", "Su mensaje"),
    "note": ("Note", "Hinweis", "Remarque", "Nota"),
    "terms": ("Terms", "Bedingungen", "Conditions", "Condiciones"),
    "page": ("Page {}", "Seite {}", "Page {}", "Página {}"),
    "online": (
        "View and accept this quote online",
        "Angebot online ansehen und annehmen",
        "Consulter et accepter ce devis en ligne",
        "Ver y aceptar este presupuesto en línea",
    ),
    "accept": ("Accept quote", "Angebot annehmen", "Accepter le devis", "Aceptar presupuesto"),
    "decline": ("Decline", "Ablehnen", "Refuser", "Rechazar"),
    "confirm_decline": ("Yes, decline it", "Ja, ablehnen", "Oui, le refuser", "Sí, rechazarlo"),
    "download": ("Download PDF", "PDF herunterladen", "Télécharger le PDF", "Descargar PDF"),
    "accepted": (
        "This quote was accepted on {}.",
        "Dieses Angebot wurde am {} angenommen.",
        "Ce devis a été accepté le {}.",
        "Este presupuesto se aceptó el {}.",
    ),
    "declined": (
        "This quote was declined on {}.",
        "Dieses Angebot wurde am {} abgelehnt.",
        "Ce devis a été refusé le {}.",
        "Este presupuesto se rechazó el {}.",
    ),
    "expired": (
        "This quote has expired. Ask the seller for a new one.",
        "Dieses Angebot ist abgelaufen. Bitte fordern Sie ein neues an.",
        "Ce devis a expiré. Demandez-en un nouveau au vendeur.",
        "Este presupuesto ha caducado. Solicite uno nuevo al vendedor.",
    ),
    "awaiting_price": (
        "The seller has yet to price part of this quote. You can accept it after that.",
        "Für einen Teil des Angebots fehlt noch der Preis. Danach können Sie es annehmen.",
        "Le vendeur doit encore chiffrer une partie de ce devis. Vous pourrez ensuite l’accepter.",
        "El vendedor aún debe poner precio a parte del presupuesto. Después podrá aceptarlo.",
    ),
}


def words_in(locale: Locale) -> dict[str, str]:
    """Return the texts by key, in the locale's language or else in English."""
    index = LANGUAGES.index(locale.language) if locale.language in LANGUAGES else 0
    return {key: spellings[index] for key, spellings in _WORDS.items()}
